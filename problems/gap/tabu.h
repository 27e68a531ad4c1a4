/* The heuristic that improves an assignment. */
#ifndef WALRAS_GAP_TABU_H
#define WALRAS_GAP_TABU_H

#include "problems/gap/agents.h"
#include "problems/search/search.h"

/* Improves `agent_of`, which may overload agents, along the open arcs. Offers what it finds. */
failure *tabu_search(const agent_oracle *m, int *agent_of, double work, uint64_t seed, tree *t);

#endif
