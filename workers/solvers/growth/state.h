/* The inputs and the workspace of the solver for a region's growth model. */
#ifndef WALRAS_GROWTH_STATE_H
#define WALRAS_GROWTH_STATE_H

#include "workers/solvers/growth/economy.h"
#include "workers/solvers/growth/timeline.h"

typedef struct growth_solver {
    const timeline *time;
    bool sells; /* the worth is by the goods' price */
    const double *signal[SIGNALS];
    double smoothing; /* the barrier's weight on a bound, as a share of the stake */
    struct stage *stages;
    growth_plan *trial;
    double *pull, *shift; /* by node and by signal */
    arena memory;
} growth_solver;

#endif
