# shellcheck shell=sh
# What every paging-* script shares. A script sets `bin`, its own folder, and `help` first.
set -u

name=${0##*/}
# The filters are installed beside the scripts, and cron's PATH would not find them.
PATH=${bin:?}:$PATH
user_locale=${LC_ALL-unset}
LC_ALL=C
export PATH LC_ALL
# shellcheck disable=SC2034 # for the scripts
tab=$(printf '\t')

# printable TEXT: the text, with \xNN for every byte that is not printable ASCII.
printable() {
	printf '%s' "$1" | od -An -v -tu1 | awk '{
		for (i = 1; i <= NF; i++)
			printf(($i >= 32 && $i < 127) ? "%c" : "\\x%02x", $i + 0)
	}'
}

warn() {
	printf '%s: %s\n' "$name" "$(printable "$1")" >&2
}

die() {
	warn "$1"
	exit 1
}

die_usage() {
	warn "$1"
	exit 2
}

# common_option WORD: serves --help and --version, and refuses any other option.
common_option() {
	case $1 in
	-h | --help) printf '%s\n' "${help:?}" ;;
	--version) trace2pages --version | sed "s/^trace2pages/$name/" ;;
	*) die_usage "unknown option '$1'; see $name --help" ;;
	esac
	exit
}

# parse_options ARGUMENT...: calls `option NAME VALUE` for each option, `operand WORD` for the rest.
# `valued` lists the options that take a value, between spaces.
parse_options() {
	while [ $# -gt 0 ]; do
		case $1 in
		--)
			shift
			for word; do operand "$word"; done
			return
			;;
		--*=*)
			takes_value "${1%%=*}" || common_option "$1"
			option "${1%%=*}" "${1#*=}"
			;;
		-?*)
			if takes_value "$1"; then
				[ $# -gt 1 ] || die_usage "$1 needs a value; see $name --help"
				option "$1" "$2"
				shift
			else
				option "$1" ''
			fi
			;;
		*) operand "$1" ;;
		esac
		shift
	done
}

takes_value() {
	case " ${valued:?} " in *" $1 "*) return 0 ;; esac
	return 1
}

# need PROGRAM PACKAGE
need() {
	command -v "$1" >/dev/null || die "needs the program $1; install the package $2"
}

# Runs a command in the locale that the user had.
in_user_locale() (
	if [ "$user_locale" = unset ]; then unset LC_ALL; else LC_ALL=$user_locale; fi
	exec "$@"
)

# Makes the folder `scratch`, which goes when the script ends.
make_scratch() {
	scratch=$(mktemp -d "${TMPDIR:-/tmp}/pagesim.XXXXXX") ||
		die "cannot make a temporary folder; set TMPDIR to a writable one"
	trap 'rm -rf -- "$scratch"' EXIT
	trap 'exit 1' HUP INT PIPE TERM
}

# deliver FILE OUTPUT: copies a finished file to standard output if OUTPUT is empty or -, and
# otherwise puts it in place by a rename, so that nobody ever sees a part of it.
deliver() {
	case $2 in
	'' | -) cat -- "$1" || exit 1 ;;
	*)
		if [ -e "$2" ] && [ ! -f "$2" ]; then
			cat -- "$1" >"$2" || die "$2: cannot write"
		elif ! { cat -- "$1" >"$2.part$$" && mv -f -- "$2.part$$" "$2"; }; then
			rm -f -- "$2.part$$"
			die "$2: cannot write"
		fi
		;;
	esac
}
