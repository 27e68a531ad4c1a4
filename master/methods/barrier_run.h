/* The barrier method under the driver: presolve, the steps, and the judging of their points on the
 * program as it was given. */
#ifndef WALRAS_METHODS_BARRIER_RUN_H
#define WALRAS_METHODS_BARRIER_RUN_H

#include "master/driver/settings.h"
#include "workers/barrier/barrier.h"

/* What a point proves. A bound that is missing is infinite, and so is then the gap. */
typedef struct barrier_verdict {
    double lower_bound, upper_bound, gap;
    bool settled;
} barrier_verdict;

typedef struct barrier_task {
    const comm *comm;
    double gap, tolerance; /* as in a barrier_goal */
    sparse_factoring factoring;
    /* On rank 0: minimise  constant + cost . x + x'Qx / 2.  `quadratic` is Q's lower triangle. */
    const linear_program *program;
    const entry_list *quadratic;
    double constant;

    /* On rank 0: judges values and prices of the program. The last call is for the run's answer.
     * Reduced costs are  cost + Qx - A'price. */
    failure *(*judge)(void *context, const double *x, const double *price, barrier_verdict *found);
    void *context;
    /* Optional, on rank 0: the lists, those of the program among them, that are not needed between
     * presolve and the first judging. The other ranks help to hold them meanwhile. */
    const struct idle_list *idle;
    int idle_count;

    const notifier *warnings;   /* for a run that is resumed */
    structure_counts structure; /* as it was found */
} barrier_task;

/* Collective. A run that suspects that there is no optimum is stalled. It fails as stalled if the
 * factor does not fit in memory. */
failure *barrier_run_solve(barrier_task *task, const settings *s, outcome *result);

/* Collective, for an auxiliary LP on rank 0: it has no checkpoints and no report, and is judged by
 * the method's own residuals. Rank 0 gets the last point, whether or not it has `converged`. */
failure *barrier_solve_plain(const comm *t, const linear_program *p, const settings *s,
                             double accuracy, double *x, double *price, bool *converged);

#endif
