# shellcheck shell=bash
# Sourced from the top folder: puts the Python tools for tests and linters on the PATH.
source jobs/packages.sh

tools=$PWD/build/tools
if ! cmp -s tests/requirements.txt "$tools/requirements.txt"; then
    install_packages python3 python3-venv || true
    python3 -m venv "$tools"
    "$tools/bin/pip" install --quiet --no-compile -r tests/requirements.txt
    cp tests/requirements.txt "$tools"
fi
PATH=$tools/bin:$PATH

# Debian has no ipopt program. Without one, the comparisons with it are skipped.
if ! command -v ipopt >/dev/null && command -v micromamba >/dev/null; then
    micromamba create --yes --quiet --prefix "$tools/ipopt" --channel conda-forge ipopt=3.14 >&2
    ln -sf "$tools/ipopt/bin/ipopt" "$tools/bin/ipopt"
fi
