/* The operations of the search. Their `state` is an agent_oracle. */
#ifndef WALRAS_GAP_BRANCH_H
#define WALRAS_GAP_BRANCH_H

#include "problems/gap/agents.h"
#include "problems/search/search.h"

failure *assignments_begin(void *state, const outcome *relaxed, tree *t);
failure *assignments_expand(void *state, const node *n, tree *t);

#endif
