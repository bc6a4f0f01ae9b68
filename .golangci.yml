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
    # Imports point one way:
    #   cli -> api, web -> uses, jobs -> store, ingest, roads, localpg -> plan -> alloc -> tsp -> lp
    depguard:
      rules:
        leaves:
          list-mode: lax
          files: ["**/internal/lp/**", "**/internal/localpg/**", "!$test"]
          deny: &internal [{pkg: fairmile/internal, desc: imports point down the layers}]
        tsp:
          list-mode: lax
          files: ["**/internal/tsp/**", "!$test"]
          allow: [fairmile/internal/lp]
          deny: *internal
        alloc:
          list-mode: lax
          files: ["**/internal/alloc/**", "!$test"]
          allow: [fairmile/internal/tsp, fairmile/internal/lp]
          deny: *internal
        plan:
          list-mode: lax
          files: ["**/internal/plan/**", "!$test"]
          allow: [fairmile/internal/alloc]
          deny: *internal
        study:
          list-mode: lax
          files: ["**/internal/study/**", "!$test"]
          allow: [fairmile/internal/plan, fairmile/internal/alloc]
          deny: *internal
        adapters:
          list-mode: lax
          files: ["**/internal/store/**", "**/internal/tabular/**", "!$test"]
          allow: [fairmile/internal/plan, fairmile/internal/alloc]
          deny: *internal
        ingest:
          list-mode: lax
          files: ["**/internal/ingest/**", "!$test"]
          allow: [fairmile/internal/ingest/, fairmile/internal/plan, fairmile/internal/alloc]
          deny: *internal
        readers:
          list-mode: lax
          files: ["$all", "!**/internal/ingest/**"]
          deny: [{pkg: fairmile/internal/ingest/, desc: files are read through package ingest}]
        roads:
          list-mode: lax
          files: ["**/internal/roads/**", "!$test"]
          allow: [fairmile/internal/roads, fairmile/internal/plan, fairmile/internal/alloc]
          deny: *internal
        config:
          list-mode: lax
          files: ["**/internal/config/**", "!$test"]
          allow: [fairmile/internal/gate, fairmile/internal/roads, fairmile/internal/plan, fairmile/internal/alloc]
          deny: *internal
        uses:
          list-mode: lax
          files: ["$all", "!**/internal/api/**", "!**/internal/web/**", "!**/internal/cli/**", "!$test"]
          deny:
            - {pkg: fairmile/internal/api, desc: imports point down the layers}
            - {pkg: fairmile/internal/web, desc: imports point down the layers}
        commands:
          list-mode: lax
          files: ["**/internal/**", "!**/internal/cli/**", "!$test"]
          deny: [{pkg: fairmile/internal/cli, desc: only main calls the commands}]
        test-helpers:
          list-mode: lax
          files: ["$all", "!**/internal/pgtest/**", "!**/internal/fixture/**", "!$test"]
          deny:
            - {pkg: fairmile/internal/fixture, desc: for tests only}
            - {pkg: fairmile/internal/pgtest, desc: for tests only}
            - {pkg: fairmile/internal/refdata, desc: for tests only}
            - {pkg: fairmile/internal/document/documenttest, desc: for tests only}
            - {pkg: fairmile/internal/roads/roadstest, desc: for tests only}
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
