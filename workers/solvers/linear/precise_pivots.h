/* The primal simplex method in quadruple precision, for the few programs on which a quick solver's
 * answer fails its check. It has no absolute tolerance. It is slow, but usually starts a few pivots
 * from the end. */
#ifndef WALRAS_PRECISE_H
#define WALRAS_PRECISE_H

#include "workers/solvers/linear/eta_file.h"
#include "workers/solvers/linear/scaling.h"

typedef struct precise_simplex {
    linear_program program; /* scaled */
    packed_matrix by_columns, by_rows;
    eta_file basis;
    /* By variable. */
    double *lower, *upper, *cost, *attraction;
    double *negligible; /* the rate of fall that the given costs cannot tell from none */
    unsigned char *place;
    binary128 *x;
    /* By row. */
    double *basic_cost; /* while some variable is beyond its bounds, the cost of being so */
    binary128 *multiplier;
    double least_cost;
    int entering, way; /* of the last edge */
    int pivots, degenerate_pivots;
    arena memory;
} precise_simplex;

/* Starts from `place`, and leaves the last basis there. The solver's certificate then holds the
 * proof of the status, unless that is LINEAR_LIMIT. */
failure *precise_solve(linear_solver *s, const linear_program *p, unsigned char *place,
                       linear_status *status);

/* precise_pivots.c */
failure *precise_optimise(precise_simplex *s, linear_status *status);
/* Fills `multiplier` for the present basis. The prices are its negatives. */
void precise_find_multipliers(precise_simplex *s, double cancelling);

#endif
