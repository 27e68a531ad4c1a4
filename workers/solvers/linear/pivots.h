/* The simplex method for small LPs that are solved again and again, where a call of Clp would take
 * far longer than its few pivots. Whatever is in doubt is left to Clp. */
#ifndef WALRAS_SIMPLEX_H
#define WALRAS_SIMPLEX_H

#include "workers/solvers/linear/coin.h"

typedef struct simplex {
    inverse basis;
    /* By variable. An activity's reduced cost is its row's price. */
    double *lower, *upper, *cost, *x, *reduced, *ray;
    unsigned char *place;
    const linear_certificate *certificate; /* for what the costs have inherited */
    double dual_tolerance, least_dual_tolerance;
    int pivots_left;
    double *scratch; /* by row */
    int *candidates;
    arena memory;
} simplex;

/* Free its memory after a failure too. */
failure *simplex_create(simplex *s, const packed_matrix *by_columns, const packed_matrix *by_rows);
failure *simplex_archive(simplex *s, archive *a);

/* Starts from `start` or, with NULL, from the last basis. LINEAR_LIMIT stands for any doubt. Adds
 * the pivots taken to `pivots`. No bounds may cross. */
linear_status simplex_solve(simplex *s, const linear_program *p, const linear_basis *start,
                            int *pivots);

/* pivots.c: each ends with LINEAR_OPTIMAL when it sees nothing more to do. */
linear_status simplex_dual(simplex *s);
linear_status simplex_primal(simplex *s);

/* How far a value may be beyond a bound. */
static inline double simplex_tolerance(double value)
{
    return 1e-9 + 1e-12 * fabs(value);
}

/* How fast the cost falls if a variable that is not basic moves the way that it can. */
static inline double simplex_attraction(const simplex *s, int k)
{
    double d = s->reduced[k];
    unsigned char place = s->place[k];
    return place == PLACE_LOWER ? -d : place == PLACE_UPPER ? d : place == PLACE_FREE ? fabs(d) : 0;
}

#endif
