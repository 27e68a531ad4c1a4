#!/usr/bin/env bash
# Installs what is missing, builds, and solves the bundled town on 2 ranks. Arguments go to walras.
set -euo pipefail
cd "$(dirname "$0")/.."
jobs/build.sh

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
mpirun --oversubscribe -np 2 build/walras run configs/town.ini --out build/demo "$@"
echo "The link flows are in build/demo/link_flows.csv." >&2
