/* Puts an origin's demand on its shortest paths. */
#ifndef WALRAS_LOADER_H
#define WALRAS_LOADER_H

#include "workers/solvers/paths/demand.h"

typedef struct link_load {
    int link;
    double volume;
} link_load;

typedef struct loader {
    double *arriving; /* by node */
    bool *on_tree;
    int *branch;
} loader;

failure *loader_create(loader *l, arena *owner, const graph *g);

/* Loads the demand of origin o, which the router has searched from in this lane. It fills in
 * `loads`, at most one for each node, and returns their number. */
int loader_load(loader *l, router *r, int lane, const demand *d, int o, link_load *loads);

/* The cost of origin o's demand on its shortest paths. */
double loader_least_cost(const router *r, int lane, const demand *d, int o);

#endif
