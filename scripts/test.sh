#!/bin/sh
# Runs every test, and those in which goroutines or processes meet under the race detector.
# make race gives it the others too, which takes twice as long.
set -eu
cd "$(dirname "$0")/.."

plain() { CGO_ENABLED=0 go test -vet=off -count=1 -p 3 -timeout 20m "$@"; }
race() { CGO_ENABLED=1 go test -race -vet=off -count=1 -p 3 -timeout 20m "$@"; }

concurrent='/(api|gate|jobs|store|importing|roads)$'
# These drive a binary that is built with the race detector too.
faults='Fault|Soak'

# shellcheck disable=SC2046 # The lists are meant to split.
{
	plain -skip "$faults" ./internal/testkit/e2e $(go list ./... | grep -Ev "$concurrent|/e2e$")
	race $(go list ./... | grep -E "$concurrent")
	race -short -run "$faults|Thread|Memory|Cancel|Rank|Grid" ./internal/testkit/e2e ./internal/alloc ./internal/solve/tsp ./internal/uses/whatif
}
