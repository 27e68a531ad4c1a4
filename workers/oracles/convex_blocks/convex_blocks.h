/* The Lagrangian relaxation of a convex program whose pieces, the sectors, only linking rows join.
 * A sector's value is the least of its objective plus the prices times its share of those rows, and
 * the interior point method finds it, warm from the last prices. A cut has the sector's solution as
 * its primal combination. */
#ifndef WALRAS_CONVEX_BLOCKS_H
#define WALRAS_CONVEX_BLOCKS_H

#include "workers/solvers/cut_model/cut_model.h"
#include "workers/solvers/interior/interior.h"
#include "workers/solvers/smooth/pieces.h"

/* What a mixture of the sectors' solutions meets the linking rows to, given Clp's own tolerance. */
static const double CONVEX_BLOCKS_TOLERANCE = 1e-6;

typedef struct convex_blocks {
    partition partition; /* for the caller to create and fill; no variable may be shared */
    interior_goal goal;
    decomposition engine;
    cut_model model;

    /* A linking row has a price for each bound, or one for two that are equal. */
    int_list row_of_price;
    double_list lower, upper, demand;
    double *row_price, *row_value, *slope; /* by row of the whole; the last by price */
    arena memory;
} convex_blocks;

/* `bend` is by row; see curvature.h. The oracle fails as infeasible if a sector is, and as
 * unbounded if the prices or a variable run away. Close it after a failure too. */
failure *convex_blocks_open(convex_blocks *s, const double *bend, interior_goal goal);
void convex_blocks_close(convex_blocks *s);

/* Writes what these sectors choose at the prices into the whole's x, and their multipliers into y.
 * Those of the linking rows go there with sector 0's. */
failure *convex_blocks_answer(convex_blocks *s, const double *price, block_range which, double *x,
                              double *y);

#endif
