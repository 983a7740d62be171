# Save this as .github/workflows/kindred.yml. In place of main, name a tag or a commit that you have read.
name: Kindred
on: [pull_request, merge_group]
permissions:
  contents: read
jobs:
  missed-twins:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: kindred-diff/kindred@main
        with:
          declared: true
          fail-on-warning: true
      - id: kindred
        uses: kindred-diff/kindred@main
        with:
          hints: false
          fail-on-warning: false
      - if: steps.kindred.outputs.warnings != '0'
        run: echo "Some edits may have missed a twin. The annotations say where." >>"$GITHUB_STEP_SUMMARY"
