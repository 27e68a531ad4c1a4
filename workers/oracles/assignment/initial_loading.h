/* A group's first flows. They follow the shortest paths, or they are those of the case that was
 * kept, diverted round the links that are now closed. */
#ifndef WALRAS_INITIAL_LOADING_H
#define WALRAS_INITIAL_LOADING_H

#include "workers/oracles/assignment/group.h"

failure *group_load_initial(void *state, const query *m, int stage, int stages, answer *out);

#endif
