#!/usr/bin/env bash
# The script of action.yml, which describes the INPUT_ variables. It runs in the checkout.
set -euo pipefail

# annotate COMMAND TEXT writes one workflow command, whatever the text holds.
annotate() {
	local text=${2//'%'/%25}
	text=${text//$'\r'/%0D}
	printf '::%s title=Kindred::%s\n' "$1" "${text//$'\n'/%0A}"
}

fail() {
	annotate error "$1"
	exit 2
}

hints=${INPUT_HINTS:-false}
fail_on_warning=${INPUT_FAIL_ON_WARNING:-false}
[[ $hints =~ ^(true|false)$ ]] || fail "The input hints must be true or false, not \"$hints\"."
[[ $fail_on_warning =~ ^(true|false)$ ]] || fail "The input fail-on-warning must be true or false, not \"$fail_on_warning\"."

base=${INPUT_BASE:-${GITHUB_BASE_REF:+refs/remotes/origin/$GITHUB_BASE_REF}}
head=${INPUT_HEAD:-HEAD}
[[ -n $base ]] || fail "This is no pull request, so the input base must say where the change starts."

shallow=$(git rev-parse --is-shallow-repository 2>&1) || fail "Run actions/checkout first, with fetch-depth: 0. $shallow"
if ! fork=$(git merge-base --end-of-options "$base" "$head" 2>&1); then
	[[ $shallow == false ]] || fail "The checkout is shallow, and lacks the commit where $head forked from $base. Give actions/checkout fetch-depth: 0."
	fail "Cannot find where $head forked from $base. $fork"
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

program=${INPUT_PROGRAM:-}
if [[ -z $program ]]; then
	program=$scratch/kindred$(go env GOHOSTOS | sed -n 's/^windows$/.exe/p')
	# The job's own settings for Go are for its own project.
	GOWORK=off GOOS='' GOARCH='' GOFLAGS='' CGO_ENABLED=0 \
		go build -C "$(dirname "${BASH_SOURCE[0]}")" -trimpath -buildvcs=false -o "$program" ./difftool/cmd/kindred ||
		fail "Cannot build Kindred."
fi

status=0
"$program" drift --format github --hints="$hints" --exit-zero -- "$fork" "$head" >"$scratch/found" 2>"$scratch/said" || status=$?
cat "$scratch/found"
warnings=$(grep -c '^::warning ' "$scratch/found" || true)
echo "warnings=$warnings" >>"${GITHUB_OUTPUT:-/dev/null}"
[[ $status -eq 0 ]] || fail "$(<"$scratch/said")"

# What Kindred says may quote a file's name, so no command is read from it.
pause=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
echo "::stop-commands::$pause"
cat "$scratch/said"
echo "::$pause::"
echo "Twins that may have been missed: $warnings"
[[ $warnings -eq 0 || $fail_on_warning == false ]]
