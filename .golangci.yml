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
    # Imports point one way: cli, api -> uses, jobs -> store, ingest, roads -> plan -> alloc -> tsp -> lp.
    depguard:
      rules:
        lp:
          list-mode: lax
          files: ["**/internal/lp/**", "!$test"]
          deny: [{pkg: fairmile/internal, desc: imports point down the layers}]
        tsp:
          list-mode: lax
          files: ["**/internal/tsp/**", "!$test"]
          allow: [fairmile/internal/lp]
          deny: [{pkg: fairmile/internal, desc: imports point down the layers}]
        alloc:
          list-mode: lax
          files: ["**/internal/alloc/**", "!$test"]
          allow: [fairmile/internal/tsp, fairmile/internal/lp]
          deny: [{pkg: fairmile/internal, desc: imports point down the layers}]
        plan:
          list-mode: lax
          files: ["**/internal/plan/**", "!$test"]
          allow: [fairmile/internal/alloc]
          deny: [{pkg: fairmile/internal, desc: imports point down the layers}]
        study:
          list-mode: lax
          files: ["**/internal/study/**", "!$test"]
          allow: [fairmile/internal/alloc]
          deny: [{pkg: fairmile/internal, desc: imports point down the layers}]
        adapters:
          list-mode: lax
          files: ["**/internal/store/**", "**/internal/ingest/**", "**/internal/roads/**", "!$test"]
          allow: [fairmile/internal/plan, fairmile/internal/alloc]
          deny: [{pkg: fairmile/internal, desc: imports point down the layers}]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofumpt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - fairmile
