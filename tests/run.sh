#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. The first argument may be:
#   --quick      builds without link-time optimisation, runs the short tests that need no public
#                data, and lints what has changed since the last commit
#   --lint       runs the linters on all code beside the tests
#   --sanitize   runs them under AddressSanitizer and UBSan
#   --coverage   counts the engine's lines that they reach
# Other arguments go to pytest.
# Tests on public instances are skipped unless WALRAS_DATA names their folder.
set -euo pipefail
cd "$(dirname "$0")/.."
source jobs/packages.sh

build=build
settings=(-DWALRAS_TESTS=ON)
lint=(true)
if [[ ${1:-} == --quick ]]; then
    build=build/quick
    settings+=(-DWALRAS_LTO=OFF "-DCMAKE_C_FLAGS_RELEASE=-O2 -DNDEBUG")
    install_packages ccache || true
    if command -v ccache >/dev/null; then
        settings+=(-DCMAKE_C_COMPILER_LAUNCHER=ccache)
        export CCACHE_BASEDIR=$PWD # so that clones share the cache
    fi
    unset WALRAS_DATA
    export WALRAS_QUICK=1
    lint=(tests/lint.sh --changed)
elif [[ ${1:-} == --lint ]]; then
    shift
    lint=(tests/lint.sh)
elif [[ ${1:-} == --sanitize ]]; then
    shift
    build=build/sanitize
    settings+=(-DWALRAS_SANITIZE=ON -DCMAKE_BUILD_TYPE=RelWithDebInfo
        "-DCMAKE_C_FLAGS_RELWITHDEBINFO=-O1 -DNDEBUG")
    export WALRAS_SANITIZED=1
    export LSAN_OPTIONS=suppressions="'$PWD/tests/support/leaks.txt'":print_suppressions=0
elif [[ ${1:-} == --coverage ]]; then
    shift
    build=build/coverage
    settings+=(-DCMAKE_BUILD_TYPE=None "-DCMAKE_C_FLAGS=-O1 -DNDEBUG --coverage")
    # Programs that are built against the installed library would lack the counters' runtime.
    set -- --ignore tests/library/test_install.py "$@"
    [[ ! -d $build ]] || find "$build" -name '*.gcda' -delete
fi
[[ -z ${CI:-} ]] || settings+=(-DWALRAS_STRICT=ON)

install_packages python3 python3-venv libcmocka-dev g++ dpkg-dev file git python3-dev chromium iproute2 slurmctld slurmd \
    slurm-client || true
bash -e tests/tools.sh & # installs while the build runs
installing=$!
WALRAS_BUILD=$build jobs/build.sh "${settings[@]}"
wait "$installing"
source tests/tools.sh
WALRAS_BUILD=$build "${lint[@]}" >"$build/lint.log" 2>&1 &
linting=$!
trap 'kill "$linting" 2>/dev/null || true' EXIT
ctest --test-dir "$build" --output-on-failure --parallel 2
workers=$(($(nproc) < 8 ? $(nproc) + 1 : 8)) # some tests mostly wait
WALRAS=$PWD/$build/walras pytest --numprocesses "$workers" --dist loadfile \
    --no-loadscope-reorder "$@"
if ! wait "$linting"; then
    cat "$build/lint.log" >&2
    exit 1
fi

if [[ $build == build/coverage ]]; then
    for folder in common master workers; do
        gcovr "$build" --filter "$folder/" --merge-mode-functions merge-use-line-min \
            --gcov-ignore-parse-errors all --fail-under-line 90 --txt "$build/$folder.txt"
        sed -n "s/^TOTAL/$folder/p" "$build/$folder.txt"
    done
fi
