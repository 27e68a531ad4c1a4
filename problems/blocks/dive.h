/* The search for integer solutions. */
#ifndef WALRAS_BLOCKS_DIVE_H
#define WALRAS_BLOCKS_DIVE_H

#include "problems/blocks/state.h"

/* Returns what the cost of every solution is a multiple of; see `tree`. */
double blocks_cost_unit(const linear_model *m);
/* Collective. */
failure *blocks_search(blocks_state *t, const comm *all, search_options asked, const settings *s,
                       outcome *result);

#endif
