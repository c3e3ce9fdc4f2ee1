version: "2"

run:
  timeout: 10m
  allow-serial-runners: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - godox
    - intrange
    - makezero
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - sqlclosecheck
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        mathematics:
          files:
            - "**/internal/{basefile,study,cases,watch,sensitivity,diagnose,solve,presolve,ipm,simplex,exact,lp,sparse,vec}/**"
            - "!$test"
          deny:
            - { pkg: github.com/jackc, desc: the procedure knows of no database }
            - { pkg: github.com/hibiken, desc: the procedure knows of no queue }
            - { pkg: github.com/redis, desc: the procedure knows of no queue }
            - { pkg: golang.org/x/term, desc: the procedure knows of no terminal }
            - { pkg: lpscreen/internal/input, desc: imports point down the package map }
            - { pkg: lpscreen/internal/report, desc: imports point down the package map }
            - { pkg: lpscreen/internal/store, desc: imports point down the package map }
    errcheck:
      exclude-functions:
        - (github.com/jackc/pgx/v5.Tx).Rollback
    gocritic:
      disabled-checks:
        - captLocal # matrices have capital names
    nolintlint:
      require-explanation: true
      require-specific: true
    thelper:
      test: { begin: false }
    revive:
      enable-default-rules: true
      rules:
        - name: file-length-limit
          arguments: [{ max: 500 }]
  exclusions:
    presets:
      - std-error-handling # Close, Flush, Remove and prints

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
