# Sourced by every script here. It moves to the root of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# With this, a test that lacks its editor or browser fails instead of skipping.
export CI=true

lint_version=2.15.0
lint_folder=${XDG_CACHE_HOME:-$HOME/.cache}/kindred/golangci-lint-$lint_version
apidiff_version=v0.0.0-20261211212107-2c960c75c82f
apidiff_folder=${XDG_CACHE_HOME:-$HOME/.cache}/kindred/apidiff-$apidiff_version
nvim_version=0.12.2
nvim_folder=${XDG_CACHE_HOME:-$HOME/.cache}/kindred/nvim-$nvim_version
git_version=2.56.0
git_folder=${XDG_CACHE_HOME:-$HOME/.cache}/kindred/git-$git_version
actionlint_version=v1.7.12
actionlint_folder=${XDG_CACHE_HOME:-$HOME/.cache}/kindred/actionlint-$actionlint_version
PATH=$actionlint_folder:$lint_folder:$apidiff_folder:$PATH

scratch=$(mktemp -d)
failures=0
finish() {
	local status=$?
	rm -rf "$scratch"
	exit $((status ? status : failures > 0))
}
trap finish EXIT

fail() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# check runs a program. If that fails, the script goes on, and fails at its end.
check() {
	echo "--- $*"
	"$@" || {
		echo "--- FAILED: $*"
		failures=$((failures + 1))
	}
}

# within FOLDER PROGRAM ARG...
within() (
	cd "$1" && "${@:2}"
)
