/* Solves a model by Dantzig-Wolfe decomposition. Fill in the state's `model`, `integer`,
 * `row_block` and `units`. Then call blocks_split, master_solve on the split's relaxation, and
 * blocks_conclude. */
#ifndef WALRAS_BLOCKS_SOLVE_H
#define WALRAS_BLOCKS_SOLVE_H

#include "problems/blocks/state.h"

/* Scales the model, and takes it apart. Free the state after a failure too. */
failure *blocks_split(blocks_state *t);
void blocks_free(blocks_state *t);

/* The model's price is this many times the master's. */
double blocks_price_unit(const blocks_state *t, int price);
/* Turns the decomposition's start from the model's prices into the master's. */
failure *blocks_scale_start(blocks_state *t, decomposition *d);

/* Collective. Takes the failure of master_solve, and finds a solution that is checked against the
 * whole model. Leaves the decisions, and the outcome's prices, in the model's own units. */
failure *blocks_conclude(blocks_state *t, const comm *all, const notifier *warnings,
                         search_options asked, const settings *s, outcome *result,
                         failure *verdict);

#endif
