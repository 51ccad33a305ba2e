#!/usr/bin/env bats
# paging-sweep, as cron and other machines meet it.
# shellcheck source=tests/helpers.bash
. "$BATS_TEST_DIRNAME/helpers.bash"

grid=(--policies 'lru,opt' --policy 'clock --load-bit 1' --frames '4,64' --page-sizes '4k,16k')

make_traces() {
	gzip -dc "$traces/compile.trace.gz" | sed -n '1,50000p' >a.trace
	cp "$traces/true.lackey.gz" b.gz
}

teardown() {
	[ ! -s sshd.pid ] || kill "$(cat sshd.pid)"
}

@test "a sweep equals its pipelines, in a fixed order" {
	make_traces
	paging-sweep -o s.tsv "${grid[@]}" a.trace b.gz >said 2>&1
	[ ! -s said ]
	for trace in a.trace b.gz; do
		for size in 4k 16k; do
			for policy in lru opt 'clock --load-bit 1'; do
				# shellcheck disable=SC2086 # a policy and its options
				trace2pages -p $size $trace | sim-$policy 4,64 | stats --tsv --no-header | sed "s/^/$trace\t/"
			done
		done
	done >expected
	tail -n +2 s.tsv | cmp - expected
	same "$(cut -f 1-4 s.tsv | sed -n 1p | rows)" 'trace policy params frames'
	paging-sweep --jobs 1 "${grid[@]}" a.trace b.gz | cmp - s.tsv
}

@test "it works as cron runs it, and without GNU parallel" {
	mkdir elsewhere fake
	printf '#!/bin/sh\nexit 127\n' >fake/parallel
	chmod +x fake/parallel
	for path in /usr/bin:/bin "$PWD/fake:/usr/bin:/bin"; do
		rm -rf s.tsv*
		(cd elsewhere && env -i PATH="$path" sh "$(command -v paging-sweep)" -o ../s.tsv --policies fifo,lru --frames 3,4 \
			--fields faults "$traces/belady.pages") >said 2>&1
		same "$(cat said)$(cut -f 2 s.tsv | rows)" 'faults; 9; 10; 10; 8'
	done
}

@test "--split and --trace-options" {
	same "$(paging-sweep --policies vms --frames 8 --trace-options '-f pages' --split 64000-c7fff --fields faults,soft_faults <"$traces/vms.pages" | tail -n 1 | rows)" '- 12 1'
}

@test "a rerun does only what is missing or has changed" {
	echo 1 2 1 >a
	echo 1 2 3 >b
	sweep() { paging-sweep -o s.tsv -j 1 --frames 2 --fields faults "$@" a b; }
	made() { find s.tsv.cache -name "*.$1" -newer mark | wc -l; }
	age() { touch -d '1 hour ago' s.tsv.cache/* mark; }
	sweep --policies lru
	age && touch a && sweep --policies lru
	same "$(made result) $(made pgs)" '0 0'
	age && sweep --policies lru,fifo
	same "$(made result) $(made pgs)" '2 0'
	for file in s.tsv.cache/*.{pgs,result}; do truncate -s 50 "$file"; done
	sweep --policies lru,fifo
	same "$(cut -f 2 s.tsv | rows)" 'faults; 2; 2; 3; 3'
	# The same size and time, and other contents.
	age && echo 1 1 1 >b && touch -r a b && sweep --policies lru,fifo
	same "$(made result) $(made pgs) $(cut -f 2 s.tsv | rows)" '2 1 faults; 2; 2; 1; 1'
}

@test "a failed job fails the sweep, and leaves the old table" {
	echo 1 2 >good
	printf '1\nx\n' >bad
	echo old >s.tsv
	fails 1 "bad:2: 'x'" paging-sweep -o s.tsv good bad
	same "$(cat s.tsv)" old
	fails 1 'missing: no such file' paging-sweep -o s.tsv missing
	fails 2 "no policy is called 'best'" paging-sweep --policies best good
	fails 2 "--cold '150%'" paging-sweep --policy 'clockpro --cold 150%' good
	fails 2 'only letters' paging-sweep --policy 'lru; touch ran' good
}

@test "two sweeps do not overlap" {
	need_program flock
	echo 1 >a
	mkdir s.tsv.cache
	fails 1 'another sweep is running' flock s.tsv.cache/lock paging-sweep -o s.tsv a
	[ ! -e s.tsv ]
}

@test "a sweep killed at random points ends with the same table" {
	make_traces
	start=${EPOCHREALTIME/./}
	paging-sweep -o expected "${grid[@]}" a.trace
	took=$((${EPOCHREALTIME/./} - start)) RANDOM=1
	for round in 1 2 3 4 5 6; do
		((round % 2 == 0)) || rm -rf s.tsv s.tsv.cache
		# timeout kills the process group that it made for the sweep.
		TMPDIR=$PWD timeout -s KILL "$((took * (RANDOM % 100 + 1) / 100))e-6" paging-sweep -o s.tsv "${grid[@]}" a.trace || true
		[ ! -e s.tsv ] || cmp s.tsv expected
		((round % 2 == 1)) || { paging-sweep -o s.tsv "${grid[@]}" a.trace && cmp s.tsv expected; }
	done
}

@test "a sweep through --sshlogin equals the local one" {
	[ -x /usr/sbin/sshd ] || skip "sshd is not installed"
	need_program parallel
	[ "$(id -u)" != 0 ] || mkdir -p /run/sshd
	ssh-keygen -q -t ed25519 -N '' -f host
	ssh-keygen -q -t ed25519 -N '' -f user
	for port in $(seq $((20000 + $$ % 9000)) $((20010 + $$ % 9000))); do
		/usr/sbin/sshd -f /dev/null -h "$PWD/host" -p "$port" -E "$PWD/sshd.log" -o ListenAddress=127.0.0.1 \
			-o "PidFile=$PWD/sshd.pid" -o "AuthorizedKeysFile=$PWD/user.pub" -o StrictModes=no \
			-o PasswordAuthentication=no -o "SetEnv=HOME=$PWD" 3>&- && sleep 0.3 && [ -s sshd.pid ] && break
	done
	echo "[127.0.0.1]:$port $(cat host.pub)" >known
	login="2/ssh -F /dev/null -p $port -i $PWD/user -o UserKnownHostsFile=$PWD/known -o BatchMode=yes 127.0.0.1"
	HOME=$PWD paging-sweep -o remote.tsv --sshlogin "$login" --policies lru,opt "$traces/textbook.pages"
	paging-sweep --policies lru,opt "$traces/textbook.pages" | cmp - remote.tsv
	grep -q 'Accepted publickey' sshd.log
}
