/* The Lagrangian relaxation of a convex program whose blocks are joined only by linking rows. A
 * block's value is the minimum of its objective plus the prices times its part of those rows. The
 * interior point method finds that, with a warm start from the last prices. Each cut records the
 * block's solution. */
#ifndef WALRAS_CONVEX_BLOCKS_H
#define WALRAS_CONVEX_BLOCKS_H

#include "workers/solvers/cut_model/cut_model.h"
#include "workers/solvers/interior/interior.h"
#include "workers/solvers/smooth/pieces.h"

/* A combination of the blocks' solutions meets the linking rows to this tolerance, given Clp's
 * own. */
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

/* `bend` has each row's sign of curvature; see curvature.h. The oracle fails as infeasible if a
 * block is infeasible, and as unbounded if the prices or a variable diverge. Close it after a
 * failure too. */
failure *convex_blocks_open(convex_blocks *s, const double *bend, interior_goal goal);
void convex_blocks_close(convex_blocks *s);

/* Writes the solutions of these blocks at the prices into the whole program's x, and their
 * multipliers into y. The multipliers of the linking rows are written with those of block 0. */
failure *convex_blocks_answer(convex_blocks *s, const double *price, block_range which, double *x,
                              double *y);

#endif
