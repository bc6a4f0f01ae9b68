#!/bin/sh
# Runs every test once: under the race detector, unless that would slow it tenfold.
# Of the packages that only compute, the tests about concurrency run there as well.
set -eu
cd "$(dirname "$0")/.."

plain() { CGO_ENABLED=0 go test -vet=off -count=1 -p 3 -timeout 20m "$@"; }
race() { CGO_ENABLED=1 go test -race -vet=off -count=1 -p 3 -timeout 20m "$@"; }

computing='/(alloc|tsp|lp|study|demo|ingest|chart|document)$'
# These drive a binary that is built with the race detector too.
faults='Fault|Soak|Serving'

# shellcheck disable=SC2046 # The lists are meant to split.
{
	plain -skip "$faults" ./internal/e2e $(go list ./... | grep -E "$computing")
	race $(go list ./... | grep -Ev "$computing|/e2e$")
	race -short -run "$faults|Thread|Memory|Cancel" ./internal/e2e ./internal/alloc ./internal/tsp
}
