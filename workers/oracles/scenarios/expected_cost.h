/* An expected cost for which each scenario, or each first event's subtree, is one program. It takes
 * one pass of the engine, whose objective is its negative. */
#ifndef WALRAS_EXPECTED_COST_H
#define WALRAS_EXPECTED_COST_H

#include "common/contract/decomposition.h"
#include "common/data/event_tree.h"

typedef struct expected_cost {
    const event_tree *tree;
    /* The first stage's decisions, whose own cost is left out. With NULL, each scenario is known
     * from the start and makes all its own. */
    const double *x;
    /* Optional, by group: about the least that it can cost. The cost is taken as infinite once the
     * groups are above these by `slack` in all. */
    const double *floor;
    double slack;
    double used; /* of the slack, on this rank */
} expected_cost;

decomposition expected_cost_decomposition(expected_cost *a);

#endif
