version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    # Imports point down the layers of docs/architecture.md. Each rule lists all that a layer may import,
    # so no front imports another, and only tests import testkit.
    depguard:
      rules:
        cli:
          list-mode: lax
          files: ["**/internal/cli/**", "!$test"]
          allow: &below-fronts
            - fairmile/internal/app
            - fairmile/internal/jobs
            - fairmile/internal/uses
            - fairmile/internal/render
            - fairmile/internal/ingest
            - fairmile/internal/roads
            - fairmile/internal/store
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: &internal [{pkg: fairmile/internal, desc: imports point down the layers}]
        web:
          list-mode: lax
          files: ["**/internal/web/**", "!$test"]
          allow: *below-fronts
          deny: *internal
        api:
          list-mode: lax
          files: ["**/internal/api/**", "!$test"]
          allow: *below-fronts
          deny: *internal
        app:
          list-mode: lax
          files: ["**/internal/app/**", "!$test"]
          allow:
            - fairmile/internal/app
            - fairmile/internal/jobs
            - fairmile/internal/uses
            - fairmile/internal/ingest
            - fairmile/internal/roads
            - fairmile/internal/store
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: *internal
        jobs:
          list-mode: lax
          files: ["**/internal/jobs/**", "!$test"]
          allow:
            - fairmile/internal/uses
            - fairmile/internal/roads
            - fairmile/internal/store
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: *internal
        uses:
          list-mode: lax
          files: ["**/internal/uses/**", "!$test"]
          allow:
            - fairmile/internal/uses
            - fairmile/internal/render
            - fairmile/internal/ingest
            - fairmile/internal/roads
            - fairmile/internal/store
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/solve/tsptw
            - fairmile/internal/solve/vrp
            - fairmile/internal/parallel
          deny: *internal
        render:
          list-mode: lax
          files: ["**/internal/render/**", "!$test"]
          allow:
            - fairmile/internal/render
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: *internal
        ingest:
          list-mode: lax
          files: ["**/internal/ingest/**", "!$test"]
          allow:
            - fairmile/internal/ingest
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: *internal
        roads:
          list-mode: lax
          files: ["**/internal/roads/**", "!$test"]
          allow:
            - fairmile/internal/roads
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: *internal
        store:
          list-mode: lax
          files: ["**/internal/store/**", "!$test"]
          allow:
            - fairmile/internal/store
            - fairmile/internal/model
            - fairmile/internal/alloc
            - fairmile/internal/parallel
          deny: *internal
        model:
          list-mode: lax
          files: ["**/internal/model/**", "!$test"]
          allow:
            - fairmile/internal/alloc
          deny: *internal
        alloc:
          list-mode: lax
          files: ["**/internal/alloc/**", "!$test"]
          allow:
            - fairmile/internal/alloc
            - fairmile/internal/solve
            - fairmile/internal/parallel
          deny: *internal
        solve:
          list-mode: lax
          files: ["**/internal/solve/**", "!$test"]
          allow:
            - fairmile/internal/solve
            - fairmile/internal/parallel
          deny: *internal
        parallel:
          list-mode: lax
          files: ["**/internal/parallel/**", "!$test"]
          deny: *internal
        readers:
          list-mode: lax
          files: ["$all", "!**/internal/ingest/**"]
          deny: [{pkg: fairmile/internal/ingest/, desc: files are read through package ingest}]
        methods:
          list-mode: lax
          files: ["$all", "!**/internal/alloc/**"]
          deny: [{pkg: fairmile/internal/alloc/, desc: games are split through package alloc}]
        test-helpers:
          list-mode: lax
          files: ["$all", "!**/internal/testkit/**", "!$test"]
          deny:
            - {pkg: fairmile/internal/alloc/gametest, desc: for tests only}
            - {pkg: fairmile/internal/render/document/documenttest, desc: for tests only}
            - {pkg: fairmile/internal/roads/roadstest, desc: for tests only}
        goroutines:
          list-mode: lax
          files: ["$all", "!**/internal/parallel/**", "!$test"]
          deny: [{pkg: golang.org/x/sync/errgroup, desc: "a panic in it ends the process; use package parallel"}]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable:
    - gofumpt
    - goimports
  settings:
    # Without a dot in its name, the module would be taken for the standard library.
    gofumpt:
      module-path: fairmile
    goimports:
      local-prefixes:
        - fairmile
