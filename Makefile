# Each target installs what it lacks, and says so. Only Go is assumed.

# The binary is static. The tests and the linter are built the same way, so that all share one build cache.
export CGO_ENABLED := 0

LINTER_VERSION := v2.15.0
# What is slow to build or large is kept outside the checkout.
TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/fairmile
LINTER := $(TOOLS)/golangci-lint-$(LINTER_VERSION)/golangci-lint
VALHALLA := internal/roads/testdata/valhalla
TYPECHECK := internal/web/typecheck
# FUZZTIME is a count of inputs for each target, or a time such as 5m.
FUZZTIME ?= 1000x
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64

.PHONY: build demo test test-slow race fuzz soak record lint format bench dist check-dist
.PHONY: postgres later-postgres peers compiler linter valhalla typecheck
.NOTPARALLEL:

build:
	go build -o bin/fairmile .

demo: postgres build
	bin/fairmile serve --demo

test: peers build
	scripts/test.sh quick

# All that `make test` leaves out: faults, a later PostgreSQL, the race detector and fuzzing.
test-slow: peers later-postgres compiler
	scripts/test.sh slow
	scripts/fuzz.sh $(FUZZTIME)

race: peers later-postgres compiler
	CGO_ENABLED=1 go test -race -short -vet=off -count=1 -timeout 1h ./...

fuzz:
	scripts/fuzz.sh $(FUZZTIME)

soak: postgres
	go test -count=1 -timeout 1h -v -run '^TestSoak$$' ./internal/testkit/e2e -kills 100

record: postgres
	go test -count=1 -run '^TestReleased' ./internal/testkit/e2e -record

dist:
	@scripts/install.sh dpkg
	scripts/dist.sh $(PLATFORMS)

check-dist:
	@scripts/install.sh containers
	scripts/check-dist.sh

lint: linter valhalla typecheck
	"$(LINTER)" run --allow-parallel-runners ./...
	go vet ./...
	$(VALHALLA)/node_modules/.bin/tsc --project $(VALHALLA)
	$(TYPECHECK)/node_modules/.bin/tsc --project $(TYPECHECK)

format: linter
	"$(LINTER)" fmt ./...

bench: postgres
	go test -run '^$$' -bench . -benchtime 1x -p 1 -timeout 3h ./...

postgres:
	@scripts/install.sh postgres

# The real programs that the tests run against.
peers: postgres valhalla
	@scripts/install.sh chromium
	@scripts/install.sh pgbouncer

later-postgres:
	@scripts/install.sh later_postgres 18 "$(TOOLS)/postgresql-18"

compiler:
	@scripts/install.sh compiler

linter:
	@scripts/install.sh linter $(LINTER_VERSION) "$(LINTER)"

valhalla:
	@scripts/install.sh valhalla $(VALHALLA)

typecheck:
	@scripts/install.sh typecheck $(TYPECHECK)
