# docs/ci.md says how to use these. They take no file names: a twin may be anywhere, and the change is read from the index.
- id: kindred-drift
  name: missed twins
  description: Shows the twins that a commit may have missed, and lets it through.
  language: golang
  entry: kindred drift --staged --no-pager --exit-zero
  pass_filenames: false
  verbose: true # Else the output of a hook that passes is hidden.

- id: kindred-drift-block
  name: missed twins
  description: Stops a commit that may have missed a twin, until that is mended or dismissed.
  language: golang
  entry: kindred drift --staged --no-pager
  pass_filenames: false
