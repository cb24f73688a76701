- id: epp-validate
  name: Validate EPP templates
  description: Checks the syntax of each changed template.
  entry: epp validate --continue_on_error
  language: node
  files: \.epp$

- id: epp-lint
  name: Lint EPP templates
  description: Finds the mistakes that validation lets through.
  entry: epp lint
  language: node
  files: \.epp$
  # One process reads the modules once, and prints one summary.
  require_serial: true
