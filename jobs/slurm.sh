#!/usr/bin/env bash
# Runs one job under Slurm until it is done, through any number of time limits and pre-emptions:
#
#     sbatch --nodes 4 --time 4:00:00 jobs/slurm.sh run study.ini --out study
#
# The arguments are those of walras, and must have --out. See docs/cluster.md for the variables.
#SBATCH --job-name=walras
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -uo pipefail

out=$(printf '%s\n' "$@" | sed -n -e '/^--out$/{n;p;}' -e 's/^--out=//p' | tail -n 1)
if [[ -z $out ]]; then
    echo "Give --out DIR, so that there is a checkpoint to go on from." >&2
    exit 2
fi
mkdir -p -- "$out" || exit 2

# A start that finds the checkpoint of the start before has made no progress. Counting starts, and
# not ends, covers a pre-emption without notice too.
starts=$out/.slurm-starts
checkpoint=$(cksum 2>/dev/null <"$out/checkpoint.h5" || echo none)
((${SLURM_RESTART_COUNT:-0})) || : >"$starts"
if (($(grep -cxF "$checkpoint" "$starts") >= ${WALRAS_IDLE_STARTS:-2})); then
    echo "The last runs saved no progress, so this job ends. Ask for more time, and submit it again." >&2
    exit 75
fi
echo "$checkpoint" >>"$starts"

# Before version 23.02, Slurm does not put the end of the allocation in the environment.
if [[ -z ${SLURM_JOB_END_TIME:-} ]]; then
    end=$(SLURM_TIME_FORMAT=%s squeue --noheader --jobs "$SLURM_JOB_ID" --format '%A %e' |
        awk -v id="$SLURM_JOB_ID" '$1 == id { print $2 }')
    [[ ! $end =~ ^[0-9]+$ ]] || export SLURM_JOB_END_TIME=$end
fi

# A shell runs its traps only between commands, so the launcher goes in the background.
read -ra launcher <<<"${WALRAS_LAUNCHER:-srun --kill-on-bad-exit}"
"${launcher[@]}" "${WALRAS:-walras}" "$@" &
running=$!
trap 'kill -USR1 "$running" 2>/dev/null' USR1
# Slurm has ended the job or will requeue it itself, and the ranks have had the signal too.
trap 'terminated=yes' TERM
while kill -0 "$running" 2>/dev/null; do
    wait "$running"
done
wait "$running"
code=$?

if ((code == 75)) && [[ -z ${terminated:-} ]]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$code"
