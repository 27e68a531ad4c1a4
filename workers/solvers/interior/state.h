/* The state of the interior point method.
 *
 * The barrier has a term for each finite bound on an entry of v = (x, s) that is not fixed. Such a
 * bound has a distance d and a multiplier z, both positive, and a side of 1 or -1. With
 * r = (gradient of f + y . g, -y), the method seeks
 *
 *     r = sum over the bounds of side z,      g(x) = s,      d z = mu, falling to 0. */
#ifndef WALRAS_INTERIOR_STATE_H
#define WALRAS_INTERIOR_STATE_H

#include "workers/solvers/interior/goal.h"
#include "workers/solvers/smooth/curvature.h"
#include "workers/solvers/smooth/proof.h"

/* A point or a direction. The four parts follow each other in one array, which starts at `v`. */
typedef struct iterate {
    double *v, *y, *distance, *z;
} iterate;

typedef struct step_lengths {
    double primal, dual;
} step_lengths;
enum { MOST_REFINEMENTS = 10 };

/* Newton's equations, reduced to  [H + D, J'; J, -1 / D] (dx, dy) = b,  where D = sum z / d. */
typedef struct newton_system {
    sparse_symmetric factor;
    int *stage;
    double *hessian, *weight; /* H's entries, and the multipliers in it */
    double *barrier_diagonal; /* D, by index */
    double *diagonal, *scale; /* of the matrix without regularisation; and of its pivots */
    double *dual_residual;    /* by index: r less the bounds' part */
    double *pull, *right, *solution;
    /* Iterative refinement keeps the equations' weights, the weighted residual, and its rounds so
     * far. */
    double *equation_weight, *residual;
    double *change[MOST_REFINEMENTS], *effect[MOST_REFINEMENTS], square[MOST_REFINEMENTS];
} newton_system;

/* The numbers that a checkpoint keeps. */
typedef struct progress {
    double status, iterations, warm, retries;
    double regularisation;              /* a factor on the least regularisation */
    double least_error, least_error_at; /* in this attempt */
    double best_error;                  /* in all cold attempts */
    double lag; /* what the last step missed through curvature, in the objective's unit */
    double first_size;
} progress;

struct interior {
    const smooth_program *program;
    interior_goal goal;
    int n, m, bound_count, length; /* `length` is that of an iterate */
    int *bound_index;
    double *bound_side; /* 1 for a lower bound, -1 for an upper one */
    bool *fixed;        /* by index */
    double *typical;    /* by index: the size below which a value counts as small */
    double *unit;       /* by index: its natural size, as the Jacobian suggests */

    iterate now, trial, direction, candidate, cold, best;
    smooth_point at, trial_at; /* their x is the iterate's v */
    double *reduced;           /* r for x */
    double *proof;             /* y as it enters the verdict */
    double *ray;
    double *target, *next_target; /* for each bound, the change wanted in d z */
    double *last_gradient;        /* of the objective at the last solution */
    double mu;
    double damping; /* the least barrier that holds x, as a share of the objective per variable */
    progress progress;
    smooth_verdict verdict;
    bool unproven; /* the gap seems closed, but the proof wants more digits */

    newton_system newton;
    curvature curvature;
    prover prover;
    arena memory;
};

static inline double bound_value(const interior *s, int w)
{
    return (s->bound_side[w] > 0 ? s->program->lower : s->program->upper)[s->bound_index[w]];
}

/* A row with no bounds takes no part. */
static inline bool row_is_idle(const interior *s, int i)
{
    return isinf(s->program->lower[s->n + i]) && isinf(s->program->upper[s->n + i]);
}

#endif
