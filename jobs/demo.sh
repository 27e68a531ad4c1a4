#!/usr/bin/env bash
# Installs what is missing, builds, and solves the bundled study on 2 ranks. Arguments go to walras.
set -euo pipefail
cd "$(dirname "$0")/.."
jobs/build.sh

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
mpirun --oversubscribe -np 2 build/walras run configs/study.ini --out build/demo "$@"
build/walras report build/demo --quiet
echo "The link flows are in build/demo/link_flows.csv, and the map in build/demo/report.html." >&2
