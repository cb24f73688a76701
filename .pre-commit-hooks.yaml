- id: epp-validate
  name: Validate EPP templates
  description: Checks the syntax of each changed template.
  entry: epp validate --continue_on_error
  language: node
  files: \.epp$

- id: epp-lint
  name: Lint EPP templates
  description: Finds the mistakes that validation lets through, and those between a template and its callers.
  entry: epp lint
  language: node
  files: \.(epp|pp)$|(^|/)templates/.*\.erb$
  # One process reads the modules once, and prints one summary.
  require_serial: true

# pre-commit tells no hook of a deleted file, so only this one sees a call of a template that the commit deletes.
- id: epp-lint-all
  name: Lint all templates and their callers
  description: Lints the whole repository on every commit.
  entry: epp lint --allow-empty
  language: node
  always_run: true
  pass_filenames: false
