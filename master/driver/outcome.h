/* What a run gives back: its history, its status, and its best prices and solution. */
#ifndef WALRAS_DRIVER_OUTCOME_H
#define WALRAS_DRIVER_OUTCOME_H

#include "common/comm/comm.h"
#include "common/data/cuts.h"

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

/* The test that ended a run. */
typedef enum stop_reason {
    STOP_NONE,
    STOP_GAP,         /* proven bounds are as close as was asked */
    STOP_ESTIMATE,    /* so are a bound and an estimate of the other */
    STOP_CERTIFICATE, /* of infeasibility or unboundedness */
    STOP_ITERATIONS,
    STOP_TIME,
    STOP_EFFORT, /* a search has done the work allowed to it */
    STOP_NO_PROGRESS,
    STOP_SIGNAL
} stop_reason;

/* Filled on rank 0; the others learn only the status, `stop`, and whether it is `solved`. */
typedef struct outcome {
    walras_status status;
    stop_reason stop;         /* read it through outcome_stop_reason */
    char cause[MESSAGE_SIZE]; /* of a stall, in plain words; may be empty */
    const char *method;       /* that produced the result; a text that is never freed */
    int centre_steps;         /* the queries that were analytic centres ... */
    int kelley_steps;         /* ... and those that were optima of the cuts' model */
    bool solved;              /* a solution proves the upper bound */
    progress last;
    int price_count;
    double *price;      /* at the lower bound */
    double *quantity;   /* what the blocks take in that solution, or else under the last weights */
    double *multiplier; /* with `capacities`: those in that solution's prices */
    double_list mixed;  /* with PRIMAL_IN_COMBINATIONS, their weighted sum */
    cut_list cuts;      /* with PRIMAL_IN_CUTS, those kept, with their last weights */
    record last_state;  /* with `keep_last_state` */
    LIST(progress) history;
    int groups;
    bool unsaved; /* the run's failure is that of writing a checkpoint */
    double master_seconds, worker_seconds, checkpoint_seconds;
    arena memory;
} outcome;

/* For a family that has costed the solution again, as it will be written. */
void outcome_set_objective(outcome *result, double objective);
/* Makes the status WALRAS_STALLED. The cause goes into the summary, and is the warning. */
PRINTF_LIKE(2) void outcome_stall(outcome *result, const char *cause_format, ...);
const char *outcome_cause(const outcome *result); /* with the usual one if none was given */
/* `stop` where that can go with the status, and otherwise what the status implies. So whoever
 * changes the status need set `stop` only for an estimate, a limit or the effort. */
stop_reason outcome_stop_reason(const outcome *result);
stop_reason stop_reason_of(walras_status status, stop_reason stop); /* likewise */
/* As in the summary; NULL for STOP_NONE. */
const char *stop_reason_name(stop_reason reason);
void outcome_add_times(outcome *result, const outcome *other_run);
void outcome_free(outcome *result);

/* Collective: gives every rank the status, `stop` and `solved`. */
void outcome_share_ending(outcome *result, const comm *t);
/* Collective: gives every rank the figures, the cause, the prices, `mixed` and `cuts`. */
failure *outcome_share(outcome *result, const comm *t);

/* A row as the user of a problem with `prices_are_solution` sees it. */
progress progress_negated(progress row);
/* Does the same to the last row and to the history. */
void outcome_negate(outcome *result);

/* A distance between bounds, as a gap relative to this objective. */
double progress_gap(double objective, double distance);

#endif
