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
      # Data flows one way. The compiler refuses cycles, and these rules say which way each group looks.
      rules:
        pure:
          files: ["**/billing/**", "**/internal/rules/**", "**/internal/text/**", "**/internal/table/**", "!**/fetch/**", "!**/blanks/**", "!$test"]
          list-mode: lax
          allow: [rakhunok/billing, rakhunok/internal/rules, rakhunok/internal/text, rakhunok/internal/table]
          deny:
            - {pkg: rakhunok}
            - {pkg: os$, desc: the rules do no I/O}
            - {pkg: net/http, desc: the rules do no I/O}
            - {pkg: database/sql, desc: the rules do no I/O}
        edges: # only jobs joins them to one another
          files: ["**/configs/**", "**/fetch/**", "**/sql/**", "**/notify/**", "!$test"]
          deny: [{pkg: rakhunok/configs}, {pkg: rakhunok/sql}, {pkg: rakhunok/jobs}, {pkg: rakhunok/internal/remote}]
        fetch:
          files: ["**/configs/**", "**/sql/**", "**/notify/**", "!$test"]
          deny: [{pkg: rakhunok/fetch}]
        notify:
          files: ["**/configs/**", "**/sql/**", "**/fetch/**", "!$test"]
          deny: [{pkg: rakhunok/notify}]
        use-cases:
          files: ["**/jobs/internal/**", "!**/jobs/internal/desk/**", "!$test"]
          deny: [{pkg: rakhunok/jobs$}, {pkg: rakhunok/jobs/internal/desk}, {pkg: rakhunok/jobs/internal/api}]
        desk: # each question has one owner, a use case that another interface can ask too
          files: ["**/jobs/internal/desk/**", "**/jobs/internal/api/**", "!$test"]
          deny: [{pkg: rakhunok/sql, desc: ask a use case}]
        all-sql-in-sql:
          files: ["**/jobs/**", "**/cmd/**", "!$test"]
          deny: [{pkg: database/sql}, {pkg: github.com/jmoiron/sqlx}]
        test-aids:
          files: ["$all", "!**/internal/dev/**", "!**/worktest/**", "!$test"]
          deny: [{pkg: rakhunok/internal/dev}]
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
      - {linters: [revive, staticcheck], path: '_test\.go|^internal/dev/standin/|^jobs/internal/worktest/', text: 'dot.imports'} # tests read better with bare helpers

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [rakhunok]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
