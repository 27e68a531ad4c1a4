#!/usr/bin/env bash
# Runs the linters on all code and the type checker on Python sources. Needs a build with tests.
# With --changed, the slow ones see only what has changed since the last commit.
set -euo pipefail
cd "$(dirname "$0")/.."
source tests/tools.sh
scope=${1:-}
install_packages clang-format clang-tidy shellcheck git || true

files() {
    if [[ $scope == --changed ]]; then
        git diff --name-only --diff-filter=d -z HEAD -- "$@"
        git ls-files --others --exclude-standard -z -- "$@"
    else
        git ls-files --cached --others --exclude-standard -z -- "$@"
    fi
}

files '*.c' '*.h' | xargs -0 -r clang-format --dry-run --Werror
files '*.c' | xargs -0 -r -n 1 -P "$(nproc)" nice clang-tidy -p "${WALRAS_BUILD:-build}" --quiet \
    --extra-arg=-Wno-ignored-optimization-argument 2> >(grep -v 'warnings\? generated' >&2)
files '*.sh' .ci/run | xargs -0 -r shellcheck --external-sources
ruff check --quiet
ruff format --quiet --check
if (($(files '*.py' | wc -c))); then
    mypy
fi
