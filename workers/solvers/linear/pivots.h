/* The state of the dense simplex method, and the pivots of its dual and primal forms. */
#ifndef WALRAS_PIVOTS_H
#define WALRAS_PIVOTS_H

#include "common/contract/lp_backend.h"
#include "workers/solvers/linear/inverse.h"

typedef struct simplex {
    inverse basis;
    /* These arrays have an entry for each variable. An activity's reduced cost is its row's
     * price. */
    double *lower, *upper, *cost, *x, *reduced, *ray;
    unsigned char *place;
    const linear_certificate *certificate; /* knows the allowances for the costs */
    double dual_tolerance, least_dual_tolerance;
    int pivots_left;
    double *scratch; /* by row */
    int *candidates;
    arena memory;
} simplex;

/* Each of these two returns LINEAR_OPTIMAL when it finds no further pivot to take. */
linear_status simplex_dual(simplex *s);
linear_status simplex_primal(simplex *s);

/* How far a value may be beyond a bound. */
static inline double simplex_tolerance(double value)
{
    return 1e-9 + 1e-12 * fabs(value);
}

/* How fast the cost falls if a variable that is not basic moves the way that it can. */
static inline double simplex_descent_rate(const simplex *s, int k)
{
    double d = s->reduced[k];
    unsigned char place = s->place[k];
    return place == PLACE_LOWER ? -d : place == PLACE_UPPER ? d : place == PLACE_FREE ? fabs(d) : 0;
}

#endif
