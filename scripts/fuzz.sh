#!/bin/sh
# Fuzzes every target from its seeds, for a count such as 1000x or a time such as 5m.
# A failing input is saved under the package's testdata/fuzz, where go test finds it.
set -eu
cd "$(dirname "$0")/.."
fuzztime=${1:?usage: $0 FUZZTIME}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

packages=$(grep -rl --include='*_test.go' '^func Fuzz' internal | sed 's|/[^/]*$||' | sort -u)
for dir in $packages; do
	# go test -fuzz takes one target at a time, and would link the package again for each. It would
	# also compile every dependency again, to measure coverage where only ours is of interest.
	go test -c -vet=off -gcflags="./$dir/...=-d=libfuzzer" -o "$work/fuzz.test" "./$dir"
	targets=$(cd "$dir" && "$work/fuzz.test" -test.list '^Fuzz')
	for target in $targets; do
		if ! (cd "$dir" && "$work/fuzz.test" -test.run '^$' -test.fuzz "^$target\$" -test.fuzztime "$fuzztime" \
			-test.fuzzminimizetime 20x -test.fuzzcachedir "$work/corpus") >"$work/log" 2>&1; then
			cat "$work/log"
			exit 1
		fi
		echo "fuzzed $dir $target ($fuzztime)"
	done
done
