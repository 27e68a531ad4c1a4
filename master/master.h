/* Solves a decomposition with the proximal analytic-centre cutting-plane method. */
#ifndef WALRAS_MASTER_H
#define WALRAS_MASTER_H

#include "common/comm/comm.h"
#include "common/contract/decomposition.h"
#include "master/centre/newton.h"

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
    bool keep_last_state;        /* for checkpoint_after_run */
    int iterations;              /* between two; 0 to go by `seconds` */
    double seconds;              /* NaN to choose by what a checkpoint costs */
    double unsaved_seconds;      /* of earlier runs, which this one's checkpoints would save too */
    const record *job, *problem; /* the caller's own sections */
    void (*saving)(bool begins); /* optional: told when the writing of one begins and ends */
    const char *resume_from;     /* a checkpoint file, or NULL */
} checkpoint_plan;

typedef enum factoring { FACTOR_AUTO, FACTOR_LAPACK, FACTOR_SCALAPACK } factoring;

typedef enum master_method {
    METHOD_ACCPM,
    METHOD_KELLEY,
    METHOD_BUNDLE,
    METHOD_SUBGRADIENT,
    METHOD_FRANK_WOLFE,
    METHOD_VOLUME /* needs a `target` and no feasibility cuts, and is never resumed */
} master_method;

const char *master_method_name(master_method method);

/* What to do when a cut contradicts a value. */
typedef enum convexity { CONVEXITY_TRUST, CONVEXITY_CHECK, CONVEXITY_REPAIR } convexity;

typedef struct settings {
    master_method method;
    double gap;
    bool gap_is_relative; /* `gap` applies to the relative gap; needs SMOOTH_OF_QUANTITY */
    int max_iterations;
    double deadline; /* on clock_seconds */
    int groups;      /* cut down to the number of blocks */
    factoring factoring;
    newton_form dense_form;          /* where rank 0 has all cuts */
    double known_lower, known_upper; /* on the optimum, taken on trust */
    double enough;                   /* a lower bound above this ends the run as optimal */
    double target;                   /* a value above the optimum, but not far */
    double least_rho, most_rho;      /* on the proximal weight */
    bool fixed_anchor;               /* the proximal term stays at the origin */
    double hat_base, hat_per_slack;  /* the hat cut's weight; NaN per slack for the default */
    bool keep_duplicates;
    convexity convexity;
    checkpoint_plan checkpoints;
    const volatile sig_atomic_t *interrupt;
    double *divisible_seconds; /* optional: gets what a rank for each group would spare rank 0 */
    void (*report)(void *context, const progress *row);
    void (*report_search)(void *context, const progress *row); /* rows that follow the run */
    void *report_context;
} settings;

settings settings_default(void);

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
    double *price;     /* at the lower bound */
    double *quantity;  /* what the blocks take in that solution, or else under the last weights */
    double *queue;     /* with `ceilings`, in that solution's prices */
    double_list mixed; /* with `own_lineages`, their weighted sum */
    cut_list cuts;     /* with `whole_cuts`, those kept, with their last weights */
    record last_state; /* with `keep_last_state` */
    LIST(progress) history;
    int groups;
    bool unsaved; /* the run's failure is that of writing a checkpoint */
    double master_seconds, worker_seconds, checkpoint_seconds;
    arena memory;
} outcome;

/* Collective. Every rank returns the same failure. Free the outcome after one too. */
failure *master_solve(const comm *t, const decomposition *d, const settings *s, outcome *result);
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

/* The same solve step by step, on one rank. The oracle is called from master_take_answers, and the
 * outcome is up to date after each call. Close it after a failure too. */
typedef struct master master;
failure *master_open(const decomposition *d, const settings *s, outcome *result, master **opened);
failure *master_next_point(master *m, const query **call); /* unless the outcome gets a status */
failure *master_take_answers(master *m);
failure *master_save(master *m, const char *folder);
void master_close(master *m);

#endif
