version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, revive, unconvert, copyloopvar, nolintlint]
  settings:
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: var-naming
        - name: receiver-naming
        - name: indent-error-flow
        - name: error-return
        - name: redefines-builtin-id
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
