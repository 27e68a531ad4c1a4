/* Evaluates an expected cost: that of given first-stage decisions, or the wait-and-see cost. Each
 * first event's subtree, or each scenario, is solved as one program. This takes one pass of the
 * master, whose objective is the negative of the cost. */
#ifndef WALRAS_EXPECTED_COST_H
#define WALRAS_EXPECTED_COST_H

#include "common/contract/decomposition.h"
#include "common/data/event_tree.h"

typedef struct expected_cost {
    const event_tree *tree;
    /* These are the first stage's decisions, whose own cost is left out. NULL asks for the
     * wait-and-see cost, in which each scenario is known from the start. */
    const double *x;
    /* This optional array has about the least that each group can cost. The cost is taken as
     * infinite once the groups exceed these numbers by `slack` in all. */
    const double *floor;
    double slack;
    double used; /* of the slack, on this rank */
} expected_cost;

decomposition expected_cost_decomposition(expected_cost *a);

#endif
