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
declared=${INPUT_DECLARED:-false}
fail_on_warning=${INPUT_FAIL_ON_WARNING:-false}
[[ $hints =~ ^(true|false)$ ]] || fail "The input hints must be true or false, not \"$hints\"."
[[ $fail_on_warning =~ ^(true|false)$ ]] || fail "The input fail-on-warning must be true or false, not \"$fail_on_warning\"."
[[ $declared =~ ^(true|false)$ ]] || fail "The input declared must be true or false, not \"$declared\"."

# event KEY.KEY prints a value from the payload of the event, or nothing.
event() {
	[[ -f ${GITHUB_EVENT_PATH:-} ]] || return 0
	jq -r ".$1 // empty" "$GITHUB_EVENT_PATH" 2>/dev/null || python3 -I -c '
import json, sys
value = json.load(open(sys.argv[1], encoding="utf-8"))
for key in sys.argv[2].split("."):
    value = (value or {}).get(key)
print(value or "")' "$GITHUB_EVENT_PATH" "$1" 2>/dev/null || true
}

# commit NAME... prints the id of the first that names one.
commit() {
	local name
	for name; do
		[[ -z $name ]] || ! git rev-parse --verify --quiet --end-of-options "$name^{commit}" 2>/dev/null || return 0
	done
	return 1
}

# lost TEXT fails, and blames a shallow checkout first.
lost() {
	[[ $shallow == false ]] || fail "The checkout is shallow, and lacks the commit where the change starts. Give actions/checkout fetch-depth: 0."
	fail "$1"
}

# fork_from NAME COMMIT... sets start to where the head left those commits.
fork_from() {
	start=$(git merge-base "$tip" "${@:2}" 2>/dev/null) || lost "Cannot find where $head forked from $1. Set the input base."
}

start_of_pull_request() {
	local branch=refs/remotes/origin/$GITHUB_BASE_REF named known=() id
	named=$(event pull_request.base.sha)
	if id=$(commit "$named"); then
		known+=("$id")
	elif [[ -n $named && $(event pull_request.head.repo.full_name) != "$(event pull_request.base.repo.full_name)" ]]; then
		# In a checkout of the fork, the branch of that name may be far behind.
		lost "The checkout lacks the pull request's base, $named. Check out the base repository, not the fork, or set the input base."
	fi
	! id=$(commit "$branch") || known+=("$id")
	[[ ${#known[@]} -gt 0 ]] || lost "The checkout lacks $branch. Give actions/checkout fetch-depth: 0, or set the input base."
	fork_from "$branch" "${known[@]}"
}

# A branch is judged from its last push. If it is new, was rewritten, or took in the default branch, it is judged from that.
start_of_branch() {
	local default pushed before fork=
	default=$(event repository.default_branch) pushed=$(event before)
	if [[ ${GITHUB_REF:-$(event ref)} != "refs/heads/$default" ]] && fork=$(commit "refs/remotes/origin/$default"); then
		fork=$(git merge-base "$tip" "$fork") || fork=
	fi
	if before=$(commit "$pushed") && { [[ -z $fork || $fork == "$tip" ]] || git merge-base --is-ancestor "$fork" "$before"; }; then
		fork_from "the last push" "$before"
	elif [[ -n $fork && ($fork != "$tip" || $pushed =~ ^0+$) ]]; then
		start=$fork
	elif [[ $pushed =~ ^0+$ && $shallow == false ]]; then
		start=$(git hash-object -t tree /dev/null) # The first push of all.
	elif [[ -n $pushed ]]; then
		lost "The checkout lacks $pushed, which this push replaced. Set the input base."
	else
		fail "This is no pull request, merge queue or push, so the input base must say where the change starts."
	fi
}

shallow=$(git rev-parse --is-shallow-repository 2>&1) || fail "Run actions/checkout first, with fetch-depth: 0. $shallow"
head=${INPUT_HEAD:-$(event pull_request.head.sha)}
head=${head:-HEAD}
tip=$(commit "$head" "refs/remotes/origin/$head") ||
	lost "The checkout lacks $head. Give actions/checkout that ref, such as refs/pull/NUMBER/head, or set the input head."

queued=$(event merge_group.base_sha)
base=${INPUT_BASE:-$queued}
if [[ -n $base ]]; then
	# A checkout has the other branches only as those of origin.
	id=$(commit "$base" "refs/remotes/origin/${base#refs/heads/}") ||
		lost "Cannot find where $head forked from $base. The checkout has neither that nor origin/$base; set the input base."
	fork_from "$base" "$id"
elif [[ -n ${GITHUB_BASE_REF:=$(event pull_request.base.ref)} ]]; then
	start_of_pull_request
elif [[ $(event deleted) =~ ^[Tt]rue$ ]]; then
	start=$tip
else
	start_of_branch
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
"$program" drift --format github --hints="$hints" --declared="$declared" --exit-zero "$start" "$tip" >"$scratch/found" 2>"$scratch/said" || status=$?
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
