/* An expected cost for which each scenario, or each first event's subtree, is one program. It takes
 * one pass of the engine, whose objective is its negative. */
#ifndef WALRAS_APPRAISAL_H
#define WALRAS_APPRAISAL_H

#include "common/contract/decomposition.h"
#include "common/data/event_tree.h"

typedef struct appraisal {
    const event_tree *tree;
    /* The first stage's decisions, whose own cost is left out. With NULL, each scenario is known
     * from the start and makes all its own. */
    const double *x;
    /* Optional, by group: about the least that it can cost. The cost is taken as infinite once the
     * groups are above these by `slack` in all. */
    const double *floor;
    double slack;
    double used; /* of the slack, on this rank */
} appraisal;

decomposition appraisal_engine(appraisal *a);

#endif
