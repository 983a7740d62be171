name: Kindred
description: Annotates the edits of a pull request that may have missed a near-copy of the code they changed.

inputs:
  base:
    description: The change starts where the head forked from this revision. By default, the branch that the pull request is for.
    default: ""
  head:
    description: The change ends here. By default, the pull request's last commit, whose lines the annotations must name.
    default: ${{ github.event.pull_request.head.sha }}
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
      uses: actions/setup-go@v5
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
        INPUT_HINTS: ${{ inputs.hints }}
        INPUT_FAIL_ON_WARNING: ${{ inputs.fail-on-warning }}
        INPUT_PROGRAM: ${{ inputs.program }}
      run: bash "$GITHUB_ACTION_PATH/action.sh"
