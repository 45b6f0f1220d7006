version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - exhaustive
    - forbidigo
    - forcetypeassert
    - gocognit
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - rowserrcheck
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    depguard:
      # Data flows one way, and each folder may import only what is listed for it.
      rules:
        billing:
          files: ["**/billing/**", "**/internal/timeline/**", "**/internal/revision/**", "**/internal/joblist/**", "**/internal/headings/**", "**/internal/layout/**", "**/internal/journal/**",
            "**/internal/byacts/**", "**/internal/books/**", "**/internal/vat/**", "**/internal/tabular/**", "**/internal/uk/**", "**/internal/xlsx/**",
            "**/internal/catalogue/**", "**/internal/paging/**", "**/internal/people/**", "**/internal/mix/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/internal/byacts, rakhunok/internal/timeline, rakhunok/internal/tabular, rakhunok/internal/uk, rakhunok/internal/xlsx]
          deny:
            - {pkg: rakhunok/configs}
            - {pkg: rakhunok/fetch}
            - {pkg: rakhunok/sql}
            - {pkg: rakhunok/notify}
            - {pkg: rakhunok/jobs}
            - {pkg: rakhunok/internal}
            - {pkg: os$, desc: the rules do no I/O}
            - {pkg: net/http, desc: the rules do no I/O}
            - {pkg: database/sql, desc: the rules do no I/O}
        configs:
          files: ["**/configs/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/internal/joblist, rakhunok/internal/headings, rakhunok/internal/layout, rakhunok/internal/books, rakhunok/internal/vat, rakhunok/internal/mix]
          deny: [{pkg: rakhunok/fetch}, {pkg: rakhunok/sql}, {pkg: rakhunok/notify}, {pkg: rakhunok/jobs}, {pkg: rakhunok/internal}]
        fetch:
          files: ["**/fetch/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/internal/revision, rakhunok/internal/headings, rakhunok/internal/layout, rakhunok/internal/journal, rakhunok/internal/legible]
          deny: [{pkg: rakhunok/configs}, {pkg: rakhunok/sql}, {pkg: rakhunok/notify}, {pkg: rakhunok/jobs}, {pkg: rakhunok/internal}]
        sql:
          files: ["**/sql/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/internal/revision, rakhunok/internal/joblist, rakhunok/internal/journal, rakhunok/internal/legible, rakhunok/internal/books, rakhunok/internal/vat, rakhunok/internal/paging, rakhunok/internal/people]
          deny: [{pkg: rakhunok/configs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}, {pkg: rakhunok/jobs}, {pkg: rakhunok/internal}]
        notify:
          files: ["**/notify/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/internal/legible, rakhunok/internal/whole, rakhunok/internal/catalogue, rakhunok/internal/books, rakhunok/internal/mix, rakhunok/internal/tabular, rakhunok/internal/uk, rakhunok/internal/xlsx]
          deny: [{pkg: rakhunok/configs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/sql}, {pkg: rakhunok/jobs}, {pkg: rakhunok/internal}]
        # A package under jobs/internal may import only the packages listed for it, and never jobs itself.
        jobs-helpers:
          files: ["**/jobs/internal/lists/**", "**/jobs/internal/pool/**", "!$test"]
          deny: [{pkg: rakhunok}]
        jobs-work:
          files: ["**/jobs/internal/work/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/pool]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-companies:
          files: ["**/jobs/internal/companies/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/work]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-matching:
          files: ["**/jobs/internal/matching/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-accounts:
          files: ["**/jobs/internal/accounts/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/matching]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-accounting:
          files: ["**/jobs/internal/accounting/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/notify/register]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-documents:
          files: ["**/jobs/internal/documents/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/accounting]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}]
        jobs-delivery:
          files: ["**/jobs/internal/delivery/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/matching, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/documents]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}]
        jobs-issuing:
          files: ["**/jobs/internal/issuing/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/matching, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/delivery]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-sanctions:
          files: ["**/jobs/internal/sanctions/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/matching, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/issuing]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-closing:
          files: ["**/jobs/internal/closing/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/issuing]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/notify}]
        jobs-outdated:
          files: ["**/jobs/internal/outdated/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/work, rakhunok/jobs/internal/delivery, rakhunok/jobs/internal/sanctions, rakhunok/jobs/internal/closing]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-sources:
          files: ["**/jobs/internal/sources/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/work]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/notify}]
        jobs-intake:
          files: ["**/jobs/internal/intake/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/matching, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/delivery, rakhunok/jobs/internal/issuing, rakhunok/jobs/internal/closing, rakhunok/jobs/internal/outdated, rakhunok/jobs/internal/sources]
          deny: [{pkg: rakhunok/jobs}]
        jobs-reports:
          files: ["**/jobs/internal/reports/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/accounts]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-portal:
          files: ["**/jobs/internal/portal/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/documents, rakhunok/jobs/internal/delivery, rakhunok/jobs/internal/intake]
          deny: [{pkg: rakhunok/jobs}]
        jobs-tax:
          files: ["**/jobs/internal/tax/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/delivery]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-overview:
          files: ["**/jobs/internal/overview/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/lists, rakhunok/jobs/internal/pool, rakhunok/jobs/internal/work, rakhunok/jobs/internal/companies, rakhunok/jobs/internal/matching, rakhunok/jobs/internal/accounts, rakhunok/jobs/internal/delivery, rakhunok/jobs/internal/sanctions, rakhunok/jobs/internal/closing, rakhunok/jobs/internal/sources, rakhunok/jobs/internal/intake, rakhunok/jobs/internal/tax]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-staff:
          files: ["**/jobs/internal/staff/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/jobs/internal/work]
          deny: [{pkg: rakhunok/jobs}, {pkg: rakhunok/fetch}, {pkg: rakhunok/notify}]
        jobs-desk:
          files: ["**/jobs/internal/desk/**", "!$test"]
          deny: [{pkg: rakhunok/jobs$}]
        all-sql-in-sql:
          files: ["**/jobs/**", "**/cmd/**", "!$test"]
          deny: [{pkg: database/sql}, {pkg: github.com/jmoiron/sqlx}]
    errcheck:
      exclude-functions: # a terminal or a buffer that cannot be written to leaves nowhere to report it
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    exhaustive:
      explicit-exhaustive: true # only where a comment asks for it
    forbidigo:
      forbid:
        - {pattern: '^time\.(Now|Since|Until)$', msg: the clock is passed in}
        - {pattern: '^float(32|64)$|NewFromFloat|Float64$', msg: "money, prices and energy are exact"}
    gocognit:
      min-complexity: 35
    misspell:
      locale: UK
      ignore-rules: [analyze, artifacts, behavior, color, center, serialize, authorization, unauthorized] # names in the standard library, SQL, CSS and protocols
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      - {linters: [forbidigo], path-except: ^billing/} # it guards the rules alone
      - {linters: [errcheck], source: '^\s*defer .*\.(Close|Remove|RemoveAll)\('} # written files are closed with a check
      - {linters: [revive, staticcheck], path: '_test\.go|^internal/standin/|^jobs/internal/worktest/', text: 'dot.imports'} # tests read better with bare helpers

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [rakhunok]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
