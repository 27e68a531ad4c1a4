#!/usr/bin/env bash
# Runs one job under Slurm until it is done, through any number of time limits and pre-emptions:
#
#     sbatch --nodes 4 --time 4:00:00 jobs/slurm.sh run study.ini --out study
#
# The arguments are those of walras, and must have --out. The job takes whole nodes, and runs a rank
# on each core unless --ntasks says otherwise. See docs/cluster.md for the variables.
#SBATCH --job-name=walras
#SBATCH --exclusive
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -uo pipefail

running='' warned='' terminated=''
trap 'warned=yes; [[ -z $running ]] || kill -USR1 "$running" 2>/dev/null' USR1
# Slurm has ended the job or will requeue it itself, and the ranks have had the signal too.
trap 'terminated=yes' TERM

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

# Prints how many ranks the allocation has room for. Slurm lists that by nodes, as in 8(x3),4, and
# may count each thread of a core as a CPU.
count_ranks() {
    local threads=${SLURM_THREADS_PER_CORE:-}
    [[ -z ${SLURM_CPUS_PER_TASK:-}${SLURM_NTASKS_PER_CORE:-}${SLURM_NTASKS_PER_SOCKET:-} ]] || threads=1
    [[ -n $threads ]] || threads=$(sinfo --noheader --Node --nodes "$SLURM_JOB_NODELIST" --format '%c %X %Y' |
        awk 'NR == 1 { print int($1 / ($2 * $3)) }')
    tr , '\n' <<<"$SLURM_TASKS_PER_NODE" | awk -F '[(x)]+' -v threads="$((threads > 1 ? threads : 1))" '
        { ranks += int(($1 + threads - 1) / threads) * ($2 ? $2 : 1) }
        END { print ranks }'
}

# Left to itself, srun starts one task on each node.
if [[ -z ${SLURM_NTASKS:-}${SLURM_NTASKS_PER_NODE:-} && -n ${SLURM_TASKS_PER_NODE:-} ]]; then
    SLURM_NTASKS=$(count_ranks)
    export SLURM_NTASKS
fi

read -ra launcher <<<"${WALRAS_LAUNCHER:-srun --kill-on-bad-exit}"
# Where srun sets up no MPI by default, it is asked to.
if [[ -z ${WALRAS_LAUNCHER:-}${SLURM_MPI_TYPE:-} ]] &&
    grep -qE '^MpiDefault *= *(none|\(null\))' <(scontrol show config) &&
    grep -q pmix <(srun --mpi=list 2>&1); then
    launcher+=(--mpi=pmix)
fi

# Two mpiruns that start together on a node, as an array's tasks do, race to make one session folder.
if [[ ${launcher[0]##*/} == mpi* ]]; then
    export OMPI_MCA_orte_tmpdir_base=${OMPI_MCA_orte_tmpdir_base:-${TMPDIR:-/tmp}}/walras.$SLURM_JOB_ID
    trap 'rmdir -- "$OMPI_MCA_orte_tmpdir_base" 2>/dev/null' EXIT
fi

# A shell runs its traps only between commands, so the launcher goes in the background.
[[ -z $terminated ]] || exit 75
exit_file=$(realpath -- "$out")/.exit-code
rm -f -- "$exit_file"
WALRAS_EXIT_FILE=$exit_file "${launcher[@]}" "${WALRAS:-walras}" "$@" &
running=$!
while kill -0 "$running" 2>/dev/null; do
    wait "$running"
done
wait "$running"
code=$?

# When one rank exits, srun kills the others and reports their 137. So Walras leaves its own code in
# a file, which a crash does not. The warning itself kills ranks that are still being loaded.
if ((code != 0)) && [[ -s $exit_file ]]; then
    code=$(<"$exit_file")
elif ((code > 128)) && [[ -n $warned ]]; then
    code=75
fi
rm -f -- "$exit_file"

# The id of an array's last task is also that of the whole array.
job=$SLURM_JOB_ID
[[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
if ((code == 75)) && [[ -z $terminated ]]; then
    scontrol requeue "$job"
fi
exit "$code"
