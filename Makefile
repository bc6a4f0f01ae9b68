# Each target installs what it lacks, and says so. Only Go is assumed.

# The binary is static. The tests and the linter are built the same way, so that all share one build cache.
export CGO_ENABLED := 0

LINTER_VERSION := v2.15.0
# The linter takes minutes to build, so it is kept outside the checkout.
LINTER := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/fairmile/golangci-lint-$(LINTER_VERSION)/golangci-lint
VALHALLA := internal/roads/testdata/valhalla
TYPECHECK := internal/web/typecheck
# FUZZTIME is a count of inputs for each target, or a time such as 5m.
FUZZTIME ?= 1000x
# The race detector triples the time of the tests, so make test gives it only those about concurrency.
RACE := CGO_ENABLED=1 go test -race -short -vet=off -count=1 -timeout 30m
CONCURRENT := tsp alloc roads jobs whatif
CONCURRENT_TESTS := Thread|Memory|Cancel|Worker|Job|Tick|Rank|Grid

.PHONY: build demo test race fuzz lint format bench postgres compiler linter valhalla chromium typecheck
.NOTPARALLEL:

build:
	go build -o bin/fairmile .

demo: postgres build
	bin/fairmile serve --demo

test: postgres compiler valhalla chromium linter build
	go test -vet=off -count=1 -timeout 20m ./...
	$(RACE) -run '$(CONCURRENT_TESTS)' $(CONCURRENT:%=./internal/%)
	scripts/fuzz.sh $(FUZZTIME)

race: postgres compiler valhalla
	$(RACE) ./...

fuzz:
	scripts/fuzz.sh $(FUZZTIME)

lint: linter valhalla typecheck
	"$(LINTER)" run --allow-parallel-runners ./...
	go vet ./...
	GOOS=darwin GOARCH=arm64 go build ./internal/localpg
	$(VALHALLA)/node_modules/.bin/tsc --project $(VALHALLA)
	$(TYPECHECK)/node_modules/.bin/tsc --project $(TYPECHECK)

format: linter
	"$(LINTER)" fmt ./...

bench: postgres
	go test -run '^$$' -bench . -benchtime 1x -p 1 -timeout 3h ./...

postgres:
	@scripts/install.sh postgres

compiler:
	@scripts/install.sh compiler

linter:
	@scripts/install.sh linter $(LINTER_VERSION) "$(LINTER)"

valhalla:
	@scripts/install.sh valhalla $(VALHALLA)

chromium:
	@scripts/install.sh chromium

typecheck:
	@scripts/install.sh typecheck $(TYPECHECK)
