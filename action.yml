name: Kindred
description: Annotates the edits that missed a declared twin, or may have missed a near-copy of the code they changed.

inputs:
  base:
    description: The change starts where the head forked from this revision. By default, the base of the pull request or merge queue, or what a push added to.
    default: ""
  head:
    description: The change ends here. By default, the pull request's last commit, whose lines the annotations must name.
    default: ${{ github.event.pull_request.head.sha }}
  declared:
    description: With "true", only the twins that LINT.IfChange declares are checked. Those are fit to block.
    default: "false"
  hints:
    description: With "true", the less likely twins get notices.
    default: "false"
  fail-on-warning:
    description: With "true", a warning fails the step. Trouble always does, and a hint never.
    default: "false"
  working-directory:
    description: The checkout, from the workspace.
    default: .
  program:
    description: An installed kindred. By default, Go is set up and builds the one of this action.
    default: ""

outputs:
  warnings:
    description: How many twins may have been missed.
    value: ${{ steps.drift.outputs.warnings }}

runs:
  using: composite
  steps:
    - if: inputs.program == ''
      uses: actions/setup-go@v7
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false # It would look for the checkout's go.sum.
    # Inputs go through the environment: a branch's name, put into the script's text, could run as code.
    - id: drift
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_BASE: ${{ inputs.base }}
        INPUT_HEAD: ${{ inputs.head }}
        INPUT_DECLARED: ${{ inputs.declared }}
        INPUT_HINTS: ${{ inputs.hints }}
        INPUT_FAIL_ON_WARNING: ${{ inputs.fail-on-warning }}
        INPUT_PROGRAM: ${{ inputs.program }}
      run: bash "$GITHUB_ACTION_PATH/action.sh"
