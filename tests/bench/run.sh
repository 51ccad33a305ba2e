#!/bin/sh
# The benchmark: run.sh FOLDER [SECTION...]. It reports each target as met or MISSED, and fails
# only if a command does. CACHESIM may name libCacheSim's cachesim, and RUNS the runs of a median.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
LC_ALL=C
export LC_ALL
# shellcheck source=tests/bench/inputs.sh
. "$root/tests/bench/inputs.sh"
mkdir -p "$1"
cd "$1"
shift

# time_all COMMAND...: measures them together, for `seconds N` and `kib N`.
time_all() {
	measure "${runs:-${RUNS:-5}}" "$@" >measured
}

seconds() {
	awk -v n="$1" 'NR == n { print $1 }' measured
}

kib() {
	awk -v n="$1" 'NR == n { print $2 }' measured
}

calculate() {
	awk "BEGIN { printf \"%.${2:-2}f\", $1 }"
}

# row WHAT VALUE [OPERATOR TARGET]
row() {
	printf '  %-62s %9s' "$1" "$2"
	[ $# = 2 ] || awk "BEGIN { printf \"  %s %-6s %s\", \"$3\", $4, ($2 $3 $4) ? \"met\" : \"MISSED\" }"
	echo
}

# ratio WHAT A B [OPERATOR TARGET]: the time of command A over that of B.
ratio() {
	what="$1 ($(seconds "$2") / $(seconds "$3") s)" value=$(calculate "$(seconds "$2") / $(seconds "$3")")
	shift 3
	row "$what" "$value" "$@"
}

field() {
	stats --no-header --fields "$1"
}

# MiB allowed: a base, and 100 bytes for each distinct page of a stream.
allowance() {
	calculate "$1 + 100 * $(field distinct <"$2") / 1048576" 1
}

mib() {
	calculate "$(kib "$1") / 1024" 1
}

section_text() {
	echo "Text to answer, 20 million lines"
	time_all 'wc -l compiler.trace' 'fscanf-loop <compiler.trace' \
		'trace2pages compiler.trace | split-proc | sim-lru 64 | stats' \
		'trace2pages compiler.trace | split-proc | sim-vms 64 | stats' \
		'trace2pages compiler.lackey' 'trace2pages unpadded.trace' \
		'PAGESIM_VECTOR=0 trace2pages compiler.trace' 'inflate-alone <compiler.trace.gz' \
		'trace2pages compiler.trace.gz'
	ratio 'fscanf loop / four stages with lru' 2 3 '>=' 10
	ratio 'fscanf loop / four stages with vms' 2 4
	ratio 'four stages with lru / wc -l' 3 1 '<=' 5
	ratio 'fscanf loop / decoding lackey' 2 5 '>=' 8
	ratio 'fscanf loop / decoding variable-width rw' 2 6 '>=' 8
	ratio 'fscanf loop / decoding without vectors' 2 7
	ratio 'decoding gzip / inflating alone' 9 8 '<=' 1.3
	row 'MiB, the largest of the four stages' "$(mib 3)" '<' 32
	row 'bytes a reference in the stream' "$(calculate "$(wc -c <compiler.pgs) / 20000000")" '<=' 2.3
}

peer_command() {
	echo "'$CACHESIM' $1.oracleGeneral oracleGeneral $2 $3 --ignore-obj-size 1 2>/dev/null"
}

# against_peer TRACE POLICY FRAMES TARGET
against_peer() {
	peer=$(peer_command "$1" "$(echo "$2" | sed 's/^2q$/twoq/')" "$3")
	# Its LIRS keeps a stack of twice the frames, and below 200 frames a smaller queue.
	command="sim-$(echo "$2" | sed 's/^lirs$/& --stack 2/') $3 $1.pgs"
	time_all "$peer >peer.out" "$command | stats"
	theirs=$(sed -n 's/.*[ ,]req, miss ratio \([0-9.]*\).*/\1/p' peer.out | tail -n 1)
	ours=$(calculate "$($command | field fault_rate)" 4)
	ratio "$1, $2" 1 2 '>=' "$4"
	[ "$theirs" = "$ours" ] || echo "    the miss ratios differ: $theirs there, $ours here"
}

section_peer() {
	echo "libCacheSim / pagesim"
	if [ -z "${CACHESIM:-}" ]; then
		echo "  skipped: set CACHESIM to its cachesim"
		return
	fi
	for policy in lru fifo clock; do against_peer compiler "$policy" 64 10; done
	for policy in arc lirs 2q lfu sieve s3fifo; do against_peer compiler "$policy" 64 5; done
	for policy in lru fifo clock arc lirs 2q lfu sieve s3fifo; do against_peer zipf "$policy" 65536 5; done
	time_all "$(peer_command compiler lru 64)" 'mrc compiler.pgs | stats'
	ratio 'compiler, one size / mrc at every size' 1 2 '>' 1
}

section_policies() {
	echo "Each policy: ns a reference, time over that of a tenth of the references, and peak MiB"
	limits="$(allowance 16 compiler.pgs) $(allowance 16 zipf.pgs)" runs=3
	printf '  %-9s %26s %26s\n' '' "compiler, 64 (${limits% *} MiB)" "zipf, 65536 (${limits#* } MiB)"
	for source in "$root"/lib/policy/rules/*.c; do
		policy=$(basename "$source" .c)
		time_all "sim-$policy 64 compiler.pgs | stats" "sim-$policy 64 compiler-2M.pgs | stats" \
			"sim-$policy 65536 zipf.pgs | stats" "sim-$policy 65536 zipf-1M.pgs | stats"
		paste -s measured | awk -v policy="$policy" -v limits="$limits" '{
			split(limits, limit, " ")
			over = policy != "opt" && ($2 > 1024 * limit[1] || $6 > 1024 * limit[2])
			printf "  %-9s %10.1f %6.1fx %7.1f %10.1f %6.1fx %7.1f%s\n", policy, $1 * 50, $1 / $3,
				$2 / 1024, $5 * 100, $5 / $7, $6 / 1024, over ? "  memory MISSED" : ""
		}'
	done
	runs=''
}

section_long() {
	echo "200 million references"
	runs=3
	time_all 'sim-opt 64 compiler-200M.pgs | stats' 'sim-opt 64 compiler.pgs | stats' \
		'split-proc <compiler-200M.pgs | sim-lru 64 | stats'
	runs=''
	ratio 'opt / opt on a tenth' 1 2
	row 'MiB, opt' "$(mib 1)" '<=' "$(allowance 256 compiler.pgs)"
	row 'MiB, the largest of split-proc, sim-lru and stats' "$(mib 3)" '<' 32
}

section_prepaging() {
	echo "Prepaging, compiler trace"
	for frames in 500 10000; do
		time_all "sim-dap $frames compiler.pgs | stats" "sim-lru $frames compiler.pgs | stats"
		ratio "dap / lru at $frames frames" 1 2 '<=' 10
	done
}

section_processes() {
	echo "1,000 processes / 2 processes, 20 million references"
	for command in 'sim-vms 4000' 'sim-lru 4000 --allocation equal' 'sim-lru 4000 --allocation proportional'; do
		time_all "$command processes-1000.pgs | stats" "$command processes-2.pgs | stats"
		ratio "$command" 1 2 '<=' 2
	done
	command='sim-lru 4000 --allocation priority --priorities'
	time_all "$command $(seq -s , 1000) processes-1000.pgs | stats" "$command 1,2 processes-2.pgs | stats"
	ratio "${command% *}" 1 2 '<=' 2
	time_all 'merge-proc parts-1000/*.pgs' 'merge-proc parts-2/*.pgs' \
		"merge-proc $(seq 1000 | sed 's/.*/thousandth.pgs/' | tr '\n' ' ')" 'merge-proc half.pgs half.pgs'
	ratio 'merge-proc, with opening the files' 1 2
	ratio 'merge-proc, 200 million' 3 4 '<=' 2
}

section_curves() {
	echo "Curves and reports"
	for rate in 1 0.01; do
		mrc --sample "$rate" 1000..1000000+1000 zipf.pgs | stats --tsv --no-header --fields fault_rate >"curve-$rate"
	done
	row 'mrc --sample 0.01: mean error in the miss ratio, zipf' "$(paste curve-1 curve-0.01 |
		awk '{ sum += $1 > $2 ? $1 - $2 : $2 - $1 } END { printf "%.4f", sum / NR }')" '<=' 0.02
	time_all "paging-report '$root/traces/compile.trace.gz'" 'fscanf-loop <compiler.trace'
	ratio 'report on a million / fscanf loop on 20' 1 2 '<=' 1
}

make_inputs
[ $# -gt 0 ] || set -- text peer policies long prepaging processes curves
for section; do "section_$section"; done
