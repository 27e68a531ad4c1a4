/* Takes a job from its inputs to its result. */
#ifndef WALRAS_SOLVE_H
#define WALRAS_SOLVE_H

#include "master/checkpoint.h"
#include "problems/family/job.h"

/* All but `interrupt` count on rank 0 only. */
typedef struct circumstances {
    double started; /* on clock_seconds */
    const volatile sig_atomic_t *interrupt;
    const checkpoint *resume_from; /* or NULL */
    void (*report)(void *context, const progress *row);
    void *report_context;
    void (*saving)(bool begins); /* optional: round the writing of each checkpoint and result */
} circumstances;

/* Collective. Rank 0 has the job; the others get it from there, and must call job_join instead.
 * `summary` is set, also with the failure of an infeasible or unbounded problem, or stays NULL. */
failure *job_solve(job *j, const circumstances *c, walras_status *status, json_t **summary);

const char *job_checkpoint_folder(const job *j);

/* Rank 0 calls this in place of job_solve when there is nothing to solve. */
void job_call_off(const comm *t);
failure *job_join(job *j, const circumstances *c);

#endif
