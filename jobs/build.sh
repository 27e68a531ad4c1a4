#!/usr/bin/env bash
# Installs what is missing, and leaves an optimised build/walras.
# Arguments go to CMake; WALRAS_BUILD names another build folder.
set -euo pipefail
cd "$(dirname "$0")/.."
source jobs/packages.sh
build=${WALRAS_BUILD:-build}

install_packages gcc libc6-dev make cmake pkg-config openmpi-bin libopenmpi-dev libopenblas-dev \
    libscalapack-openmpi-dev libhdf5-dev libmetis-dev zlib1g-dev libinih-dev libjansson-dev \
    libxxhash-dev coinor-libcbc-dev coinor-libclp-dev libsuitesparse-dev libamplsolver-dev ||
    echo "Trying with what is there." >&2
install_packages liblzf-dev libzstd-dev hdf5-filter-plugin hdf5-filter-plugin-blosc-serial ||
    echo "Those are needed only for OMX files with another compression than zlib." >&2
install_packages libbz2-dev liblzma-dev ||
    echo "Those are needed only for inputs that are compressed with bzip2 or xz." >&2
install_packages libmumps-dev || echo "That is needed only for solve --factor mumps." >&2

mkdir -p "$build"
if ! cmake -B "$build" "$@" >"$build/configure.log"; then
    echo "CMake did not find everything. CMAKE_PREFIX_PATH tells it where modules are." >&2
    exit 1
fi
cmake --build "$build" --parallel "$(nproc)" >"$build/build.log"
