/* The state and the pivots of the primal simplex method in quadruple precision. */
#ifndef WALRAS_PRECISE_PIVOTS_H
#define WALRAS_PRECISE_PIVOTS_H

#include "workers/solvers/linear/eta_file.h"

typedef struct precise_simplex {
    linear_program program; /* scaled */
    packed_matrix by_columns, by_rows;
    eta_file basis;
    /* By variable. */
    double *lower, *upper, *cost, *descent_rate;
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

failure *precise_optimise(precise_simplex *s, linear_status *status);
/* Fills `multiplier` for the present basis. The prices are its negatives. */
void precise_find_multipliers(precise_simplex *s, double cancelling);

#endif
