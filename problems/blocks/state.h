/* The state of a solve. Costs are minimised, whatever the model's own sense. */
#ifndef WALRAS_BLOCKS_STATE_H
#define WALRAS_BLOCKS_STATE_H

#include "problems/blocks/split.h"
#include "problems/linear_support/name_table.h"
#include "problems/search/search.h"
#include "workers/solvers/linear/scaling.h"

typedef struct blocks_state {
    linear_model model;
    linear_scaling units;
    linear_model scaled; /* what is solved; it has a program of its own, and shares the rest */
    int *row_block;
    bool integer;
    const double *start; /* optional: an integer solution of the scaled model, on all ranks */
    split split;
    search search;
    double *decisions; /* in the model's own units; NULL without a solution */
    arena memory;
} blocks_state;

#endif
