/* Solves a decomposition with the proximal analytic-centre cutting-plane method. */
#ifndef WALRAS_MASTER_H
#define WALRAS_MASTER_H

#include "common/decomposition.h"
#include "common/team.h"
#include "master/newton.h"

#include <signal.h>

/* One row of the history. What is not known is NaN, and a missing bound is infinite. */
typedef struct progress {
    double iteration;
    double lower_bound, upper_bound; /* both proven */
    double gap;                      /* their distance over max(1, |bound|) */
    double estimate;                 /* of the upper bound, where there is no proof */
    double relative_gap;             /* (cost at the prices - least cost there) / least cost */
    double cuts, rounds, newton_steps, seconds;
    double distributed_steps; /* the Newton steps that ScaLAPACK factored */
} progress;

typedef struct checkpoint_plan {
    const char *folder; /* NULL for no checkpoints */
    bool only_if_interrupted;
    int iterations;              /* between two; 0 to go by `seconds` */
    double seconds;              /* NaN to choose by what a checkpoint costs */
    const record *job, *problem; /* the caller's own sections */
    const char *resume_from;     /* a checkpoint file, or NULL */
} checkpoint_plan;

typedef enum factoring { FACTOR_AUTO, FACTOR_LAPACK, FACTOR_SCALAPACK } factoring;

typedef struct settings {
    double gap;
    bool gap_is_relative; /* `gap` applies to the relative gap; needs SMOOTH_OF_QUANTITY */
    int max_iterations;
    double deadline; /* on clock_seconds */
    int groups;      /* cut down to the number of blocks */
    factoring factoring;
    newton_form dense_form; /* where rank 0 has all cuts */
    checkpoint_plan checkpoints;
    const volatile sig_atomic_t *interrupt;
    void (*report)(void *context, const progress *row);
    void *report_context;
} settings;

settings settings_default(void);

/* Filled on rank 0; the others learn only the status, and whether it is `solved`. */
typedef struct outcome {
    walras_status status;
    bool solved; /* a solution proves the upper bound */
    progress last;
    double *price;    /* at the lower bound */
    double *quantity; /* what the blocks take in that solution, or else under the last weights */
    LIST(progress) history;
    int groups;
    double master_seconds, worker_seconds, checkpoint_seconds;
    arena memory;
} outcome;

/* Collective. Every rank returns the same failure. Free the outcome after one too. */
failure *master_solve(const team *t, const decomposition *d, const settings *s, outcome *result);
/* For a family that has costed the solution again, as it will be written. */
void outcome_set_objective(outcome *result, double objective);
void outcome_free(outcome *result);

#endif
