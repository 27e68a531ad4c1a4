/* What the interior point method is asked for, and what it answers. */
#ifndef WALRAS_INTERIOR_GOAL_H
#define WALRAS_INTERIOR_GOAL_H

#include "workers/solvers/smooth/evidence.h"

typedef struct interior interior;

/* The method reaches this tolerance as a rule. */
static const double INTERIOR_TOLERANCE = 1e-8;

typedef struct interior_goal {
    double gap, tolerance;
    int correctors; /* the most centrality correctors in a step, or a value below */
} interior_goal;

enum { CORRECTORS_BY_COST = -2, CORRECTORS_NONE = -1 /* not Mehrotra's either */ };

/* The arrays belong to the solver. After a stall they hold the best point that it met. */
typedef struct interior_answer {
    walras_status status; /* WALRAS_OK until it is optimal or has stalled */
    int iterations;       /* since interior_begin */
    smooth_verdict verdict;
    const smooth_point *at;
    const double *y;
    const char *cause; /* of a stall; a text that is never freed */
} interior_answer;

#endif
