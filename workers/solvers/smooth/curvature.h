/* Looks for signs that a program is not convex. Samples cannot prove that it is convex.
 *
 * A row's `bend` is the sign of its curvature. A curved row must be convex if it has only an upper
 * bound, and concave if it has only a lower one. A row with two bounds, such as an equality, may be
 * either, and then only one sign of its multiplier keeps the Lagrangian convex. */
#ifndef WALRAS_CURVATURE_H
#define WALRAS_CURVATURE_H

#include "common/data/smooth_program.h"
#include "workers/solvers/smooth/factor.h"

typedef struct curvature {
    const smooth_program *program;
    double *bend; /* by row: 1 where it should be convex, -1 where concave, 0 for either */
    /* This optional function lays out the program's Hessian. It is called when the quick test first
     * leaves a doubt. */
    failure *(*allow_hessian)(void *context);

    smooth_point probe;
    double *lower, *upper, *weight, *values, *size;
    int *colour;
    sparse_symmetric factor;
    arena memory;
} curvature;

/* Finds each row's sign of curvature near a point that has been evaluated. Free it after a failure
 * too. */
failure *curvature_create(curvature *c, const smooth_program *p, const smooth_point *at);
void curvature_free(curvature *c);

/* Fails as bad input, naming a function that bends the wrong way at x. */
failure *curvature_check(curvature *c, const double *x);
/* Does the same at seeded random points within the bounds, near x and far from it. */
failure *curvature_probe(curvature *c, const double *x);

/* Returns the multiplier, or 0 if its sign would make the Lagrangian concave in that row. */
static inline double curvature_admit(const curvature *c, int row, double y)
{
    return y * c->bend[row] < 0 ? 0 : y;
}

/* Fails as bad input if some multiplier is clearly against its row's bend. */
failure *curvature_check_multipliers(const curvature *c, const double *y);

#endif
