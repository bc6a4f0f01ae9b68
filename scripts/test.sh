#!/bin/sh
# Runs one half of the tests: quick for `make test`, slow for `make test-slow`.
set -eu
cd "$(dirname "$0")/.."

# The quick half skips the tests whose names start with one of these, and the slow half runs them.
# So every test is in one half, whatever it is called and wherever it is.
faults='TestFaults[A-Z]|TestFaultOf|TestSoak'
other_postgres='TestLaterClientPrograms|TestABackupMovesToANewMajorVersion'
slow="($faults|$other_postgres)"

# The slow half also repeats quick tests under the race detector: every test of the packages in which
# goroutines meet, and a few of the packages that mostly compute. `make race` repeats all of them.
concurrent='api|app|jobs|parallel|roads|store|uses/access|uses/importing'
computing='alloc|solve|uses/whatif|testkit/e2e'
concurrent_tests='Thread|Memory|Cancel|Rank|Grid'

plain() { CGO_ENABLED=0 go test -vet=off -count=1 -p 3 -timeout 20m "$@"; }
race() { CGO_ENABLED=1 go test -race -vet=off -count=1 -p 3 -timeout 20m "$@"; }

# packages_under lists the packages in and below some folders of internal.
packages_under() { go list ./... | grep -E "/internal/($1)(/|\$)"; }

# packages_with lists the packages that have a test of some name. It saves linking all the others.
packages_with() { grep -rlE --include='*_test.go' "^func $1" . | sed 's|/[^/]*$||' | sort -u; }

# shellcheck disable=SC2046 # The lists are meant to split.
case ${1-} in
quick)
	# The end-to-end tests take longest, and those of the pages run one by one, so both start first.
	plain -skip "^$slow" ./internal/testkit/e2e ./internal/web ./...
	;;
slow)
	race -run "^$slow" $(packages_with "$slow")
	race -skip "^$slow" $(packages_under "$concurrent")
	race -skip "^$slow" -short -run "$concurrent_tests" $(packages_under "$computing")
	;;
*)
	echo "usage: $0 quick|slow" >&2
	exit 2
	;;
esac
