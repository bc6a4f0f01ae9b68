#!/bin/sh
# Runs the short tests under the race detector, in the packages that start
# goroutines, synchronise them, or are called by a server's or a queue's.
# The end-to-end tests are left out: the binary that they run isn't instrumented.
set -eu
cd "$(dirname "$0")/.."

concurrent='^[[:space:]]*go [[:alpha:]]|"sync[/"]|x/sync/|"net/http|/pgxpool"|/pgtest"|/fixture"|/river"|t\.Parallel\(\)'
packages=$(grep -rlE --include='*.go' --exclude-dir=testdata --exclude-dir=e2e "$concurrent" internal | sed 's|^|./|; s|/[^/]*$||' | sort -u)

# shellcheck disable=SC2086 # The list is meant to split.
CGO_ENABLED=1 go test -race -short -vet=off -count=1 -timeout 20m $packages
