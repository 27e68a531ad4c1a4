/* What the files of this folder share. Costs are minimised, whatever the model's own sense. */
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
    split split;
    search search;
    double *decisions; /* in the model's own units; NULL without a solution */
    arena memory;
} blocks_state;

/* state.c: collective. Without a .dec file, the blocks are those in the job's `problem` if it has
 * any, and are otherwise sought and put there. */
failure *blocks_read(job *j, blocks_state *t, bool resumed);
void blocks_free(blocks_state *t);
name_table blocks_decision_table(const blocks_state *t);
/* The model's price is this many times the master's. */
double blocks_price_unit(const blocks_state *t, int price);
/* The table of the linking rows, and its values from the model's prices. */
failure *blocks_price_table(const blocks_state *t, const double *price, arena *owner,
                            name_table *table, double **values);
void blocks_summarise_structure(const blocks_state *t, json_t *summary);

/* solution.c: collective. Takes the failure of the relaxation's run. Leaves the decisions, and the
 * outcome's prices, in the model's own units. */
failure *blocks_conclude(const job *j, blocks_state *t, const settings *s, outcome *result,
                         failure *verdict);

/* dive.c */
double blocks_cost_unit(const linear_model *m); /* see `tree` */
/* Collective. */
failure *blocks_search(const job *j, blocks_state *t, const settings *s, outcome *result);

#endif
