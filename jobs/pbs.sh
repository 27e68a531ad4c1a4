#!/usr/bin/env bash
# UNTESTED: written for PBS Professional and OpenPBS, but never run under them.
# Runs a job file, and submits itself again if the time runs out with progress made:
#
#     qsub -v JOB=study.ini,OUT=study,SCRIPT=jobs/pbs.sh jobs/pbs.sh
#
# Change the resources here, so that later submissions have them too.
#PBS -N walras
#PBS -l select=2:ncpus=32:mpiprocs=32
#PBS -l walltime=04:00:00
#PBS -j oe
set -uo pipefail
cd "$PBS_O_WORKDIR" || exit 2

IFS=: read -r hours minutes seconds < <(qstat -f "$PBS_JOBID" | sed -n 's/.*Resource_List.walltime = //p')
export WALRAS_END_TIME=$(($(date +%s) + 3600 * 10#$hours + 60 * 10#$minutes + 10#$seconds))

checkpoint() {
    cksum 2>/dev/null <"${OUT:?}/checkpoint.h5"
}

before=$(checkpoint)
export WALRAS_EXIT_FILE=${OUT:?}/.exit-code
rm -f -- "$WALRAS_EXIT_FILE"
mpirun -x WALRAS_END_TIME -x WALRAS_EXIT_FILE "${WALRAS:-walras}" run "${JOB:?}" --out "$OUT"
code=$?
# A launcher may report the code of a rank that it killed, and not that of the one that gave up.
((code == 0)) || [[ ! -s $WALRAS_EXIT_FILE ]] || code=$(<"$WALRAS_EXIT_FILE")
rm -f -- "$WALRAS_EXIT_FILE"
if ((code == 75)) && [[ $(checkpoint) != "$before" ]]; then
    qsub -v "JOB=$JOB,OUT=$OUT,SCRIPT=${SCRIPT:?},WALRAS=${WALRAS:-walras}" "$SCRIPT"
fi
exit "$code"
