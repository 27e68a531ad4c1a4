/* What the saddle-point method is given, and what it answers. */
#ifndef WALRAS_SADDLE_GOAL_H
#define WALRAS_SADDLE_GOAL_H

#include "common/comm/comm.h"
#include "workers/saddle/part.h"
#include "workers/solvers/smooth/evidence.h"

typedef struct saddle saddle;

/* The method reaches feasibility as slowly as optimality, so the default tolerance follows the
 * gap. */
static inline double saddle_tolerance(double gap)
{
    return clamped(gap / 10, 1e-9, 1e-5);
}

typedef struct saddle_goal {
    double gap, tolerance;
    bool fixed_scaling; /* the scales follow the matrix alone, and not the iterates */
    bool never_restart; /* and never average the iterates */
} saddle_goal;

typedef struct saddle_layout {
    const comm *comm;
    int all_parts, first, count; /* the last two for this rank */
    int all_shared;              /* above each `shared_number` */
    const saddle_part *parts;    /* this rank's, which must outlast the solver */
} saddle_layout;

typedef struct saddle_answer {
    walras_status status; /* WALRAS_OK until it is optimal or has stalled */
    bool diverges;        /* it has stalled as if the program were infeasible or unbounded */
    int iterations;
    smooth_verdict verdict; /* on the best point so far */
} saddle_answer;

#endif
