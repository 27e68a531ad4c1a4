#!/usr/bin/env bash
# Runs the variants in a list, one to each task of a job array, and each as jobs/slurm.sh does:
#
#     sbatch --array 1-20 --time 1:00:00 jobs/slurm-array.sh variants.txt results
#
# Task N takes line N: the arguments of walras, with quotes round any that has spaces. No shell reads
# it. The result goes to results/N. WALRAS_JOBS names the folder of these scripts, if that is not ./jobs.
#SBATCH --job-name=walras
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -euo pipefail

list=${1:?give the list of variants}
results=${2:?give a folder for the results}
mapfile -d '' -t words < <(sed -n "${SLURM_ARRAY_TASK_ID}p" "$list" | tr -d '\r' | xargs -r printf '%s\0')
if ((${#words[@]} == 0)); then
    echo "$list:$SLURM_ARRAY_TASK_ID: found no line, expected the arguments of walras" >&2
    exit 2
fi
exec bash "${WALRAS_JOBS:-jobs}/slurm.sh" "${words[@]}" --out "$results/$SLURM_ARRAY_TASK_ID"
