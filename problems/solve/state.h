/* The state of a solve, and the methods that work on it. Costs are minimised, whatever the model's
 * own sense. Whichever method runs, the answer is left in `convex`, on rank 0. */
#ifndef WALRAS_SOLVE_STATE_H
#define WALRAS_SOLVE_STATE_H

#include "problems/blocks/state.h"
#include "problems/convex/state.h"
#include "problems/solve/plan.h"
#include "workers/oracles/scenarios/linked_blocks.h"

typedef struct solve_settings {
    const comm *comm;
    const notifier *warnings;
    double gap;
    double tolerance; /* NaN to leave it to the method */
    int groups;       /* 0 likewise */
    sparse_factoring factoring;
    bool crossover;
    search_options search;
    record *remembered; /* on rank 0: the checkpoints' section "problem" */
} solve_settings;

/* A solution in whole numbers. */
typedef struct incumbent {
    double *x; /* NULL without one */
    double cost;
} incumbent;

typedef struct solve_state {
    /* It has the model: on rank 0, and on the other ranks if the method needs it there. */
    convex_state convex;
    solve_settings asked;
    /* Optional, and set before `load`: makes the model from `arrays`, so that no file is read. */
    failure *(*build)(const void *arrays, convex_model *m);
    const void *arrays;
    solve_plan plan;
    linear_scaling units; /* in which a decomposition works */

    blocks_state blocks; /* its model is that of `convex` */
    linked_blocks linked;
    cut_list relaxed_cuts; /* Benders' cuts from before the linking columns had to be whole */

    /* For an integer model, on rank 0. */
    incumbent best;
    double relaxation, inherited_bound; /* the second is proven by a method that has handed over */

    bool priced; /* the answer has prices */
    bool vertex;
    arena memory;
} solve_state;

static inline const linear_model *solve_model(const solve_state *t)
{
    return &t->convex.model.linear;
}

/* The operations of a method, which are all collective. Only `solve` is required. */
typedef struct method_table {
    bool shares_model; /* all ranks need the model */
    bool scales;       /* it needs `units` */
    bool takes_start;
    failure *(*set_up)(solve_state *t, decomposition *d);
    failure *(*solve)(solve_state *t, const decomposition *d, const settings *s, outcome *result);
    /* Takes the failure of `solve`, and returns the one that stands. */
    failure *(*conclude)(solve_state *t, const settings *s, outcome *result, failure *verdict);
} method_table;

extern const method_table BY_LAGRANGIAN, BY_BENDERS, BY_WHOLE;

/* On rank 0: whether the model is small enough for a search that takes over from a decomposition.
 */
bool whole_is_worth_trying(const solve_state *t);

/* answer.c. The master gets this share of the gap, since its answer is judged once more. */
static const double MASTER_GAP_SHARE = 0.5;
/* Collective. Sums the ranks' parts of x and of the prices, which are in `units`, and makes them
 * the answer of a continuous model. A run whose answer proves less than it claimed is stalled. */
failure *answer_from_parts(solve_state *t, double *x, double *price, outcome *result);
/* On rank 0: makes `best` the answer of an integer model. Its continuous columns and its prices are
 * those of the LP that remains once the integer columns are fixed. */
failure *answer_from_incumbent(solve_state *t, outcome *result);
/* On rank 0: keeps x, in the model's own units, if it is better than `best`. */
failure *incumbent_offer(solve_state *t, const double *x);
/* On rank 0: seeks a solution that has the start's values in the integer columns. */
failure *incumbent_from_start(solve_state *t);

#endif
