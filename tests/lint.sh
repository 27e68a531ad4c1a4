#!/usr/bin/env bash
# Runs the linters on all code and the type checker on Python sources. Needs a build with tests.
set -euo pipefail
cd "$(dirname "$0")/.."
source tests/tools.sh
install_packages clang-format clang-tidy shellcheck git || true

files() {
    git ls-files --cached --others --exclude-standard -z -- "$@"
}

files '*.c' '*.h' | xargs -0 clang-format --dry-run --Werror
files '*.c' | xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build --quiet \
    --extra-arg=-Wno-ignored-optimization-argument 2> >(grep -v 'warnings\? generated' >&2)
files '*.sh' .ci/run | xargs -0 shellcheck --external-sources
ruff check --quiet
ruff format --quiet --check
mypy
