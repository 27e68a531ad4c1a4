/* Takes a job from its inputs to its result. */
#ifndef WALRAS_RUNNER_RUN_H
#define WALRAS_RUNNER_RUN_H

#include "master/driver/checkpoint.h"
#include "problems/family/job.h"

/* What the caller gives a run besides the job. Only rank 0 uses the members other than
 * `interrupt`. */
typedef struct run_context {
    double started; /* on clock_seconds */
    const volatile sig_atomic_t *interrupt;
    const checkpoint *resume_from; /* or NULL */
    void (*report)(void *context, const progress *row);
    void *report_context;
    void (*saving)(bool begins); /* optional: called before and after files are written */
    /* For job_solve_in_memory, on all ranks: takes the result, and gets `report_context`. It may
     * keep the family's state, by setting *state to NULL. */
    failure *(*collect)(void *context, void **state, const outcome *result);
} run_context;

/* Collective. Rank 0 has the job and calls this; the other ranks call job_join, and get the job
 * from rank 0. `summary` is set after a run, and also with the failure of an infeasible or
 * unbounded problem. Otherwise it stays NULL. */
failure *job_solve(job *j, const run_context *c, walras_status *status, json_t **summary);

/* Likewise, but every rank has the job, and the run writes no result and no checkpoint. Only rank 0
 * gets the summary. */
failure *job_solve_in_memory(job *j, const run_context *c, walras_status *status, json_t **summary);

const char *job_checkpoint_folder(const job *j);

/* Rank 0 calls this in place of job_solve when there is nothing to solve. */
void job_call_off(const comm *t);
failure *job_join(job *j, const run_context *c);

#endif
