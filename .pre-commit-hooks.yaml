# docs/ci.md says how to use these. They take no file names: a twin may be anywhere, and the change is read from git.
- id: kindred-declared
  name: declared twins
  description: Stops a commit that changes a LINT.IfChange region without its targets.
  language: golang
  entry: kindred drift --hook --declared --no-pager
  pass_filenames: false
  always_run: true # A commit that only deletes files can break a marker.

- id: kindred-declared-message
  name: declared twins
  description: Is kindred-declared, but waits for the commit's message, where a line NO_IFTTT=reason waives it.
  language: golang
  entry: kindred drift --hook --declared --no-pager --message-file
  stages: [commit-msg]

- id: kindred-drift
  name: missed twins
  description: Shows the twins that a commit may have missed, and lets it through.
  language: golang
  entry: kindred drift --hook --no-pager --exit-zero
  pass_filenames: false
  verbose: true # Else the output of a hook that passes is hidden.

- id: kindred-drift-block
  name: missed twins
  description: Stops a commit that may have missed a twin, until that is mended or dismissed.
  language: golang
  entry: kindred drift --hook --no-pager
  pass_filenames: false
