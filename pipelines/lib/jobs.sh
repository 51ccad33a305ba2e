# shellcheck shell=sh
# A folder, `cache`, of files that are named by what made them, and the jobs that fill it.
# A file appears there only by a rename, so whatever a killed run leaves is whole.

digest() {
	if command -v sha256sum >/dev/null; then sha256sum 9>&-; else shasum -a 256 9>&-; fi
}

version=$(trace2pages --version)

key_of() {
	echo "$version $1" | digest | cut -c 1-32
}

# The kernel drops flock's lock however the script ends. Jobs do not inherit it.
lock_cache() {
	if command -v flock >/dev/null; then
		command exec 9>"${cache:?}/lock" || exit 1
		flock -w 0.5 9
	else
		kill -0 "$(readlink "$cache/owner")" 2>/dev/null || rm -f -- "$cache/owner"
		ln -s $$ "$cache/owner" 2>/dev/null
	fi || die "$cache: another sweep is running, and holds the lock"
	rm -f -- "$cache"/*.job
}

# job_step JOB FILE COMMAND: adds a step to a job. The command's output becomes the file.
job_step() {
	script=$cache/$1.$$.job
	if [ ! -e "$script" ]; then
		# Another machine is searched where this one has the programs, and then on its PATH.
		printf "PATH='%s':\$PATH\n" "$(printf '%s' "${bin:?}" | sed "s/'/'\\\\''/g")" >"$script"
	fi
	printf '%s\n' "[ -e $2 ] || { $3 >$2.\$\$ && mv -f $2.\$\$ $2; } || { rm -f $2.\$\$; exit 1; }" >>"$script" ||
		die "$cache: cannot write"
}

has_parallel() {
	[ "${jobs:-}" != 1 ] || [ -n "$1" ] || return 1
	HOME=${HOME:-${scratch:?}} parallel --version 2>/dev/null | grep -q '^GNU parallel'
}

# run_jobs LIST LOGINS: runs every job in the list, whose lines are a job and the file it reads.
run_jobs() {
	[ -s "$1" ] || return 0
	set -- "$1" "$2" "$PWD"
	cd "$cache" || exit 1
	status=0
	if [ -n "$2" ]; then
		has_parallel "$2" || die "--sshlogin needs GNU parallel; install the package parallel"
		if command -v rsync >/dev/null; then
			in_parallel "$3" --sshlogin "$2" --workdir ... --transferfile "{1}.$$.job" \
				--transferfile '{2}' --return '{1}.result' --cleanup
		else
			# With nothing to copy files, the other machines must share this folder.
			in_parallel "$3" --sshlogin "$2" --workdir "$cache"
		fi <"$1" || status=1
	elif [ "$(wc -l <"$1")" -gt 1 ] && has_parallel ''; then
		in_parallel "$3" <"$1" || status=1
	else
		while read -r job _; do
			ORIGIN=$3 SCRATCH=$scratch sh "$job.$$.job" </dev/null 9>&- || status=1
		done <"$1"
	fi
	cd "$3" || exit 1
	return "$status"
}

in_parallel() {
	origin=$1
	shift
	ORIGIN=$origin SCRATCH=$scratch HOME=${HOME:-$scratch} TMPDIR=$scratch PARALLEL_SHELL=/bin/sh \
		parallel --plain --colsep '\t' ${jobs:+--jobs "$jobs"} "$@" sh "{1}.$$.job" 9>&-
}

# clean_cache LIST: removes what jobs have made, except the files in the list.
clean_cache() {
	for file in "$cache"/*.job "$cache"/*.pgs* "$cache"/*.result* "$cache"/table.*; do
		printf '%s\n' "${file##*/}"
	done | grep -Fxv -f "$1" | while read -r file; do rm -f -- "$cache/$file"; done
}
