/* Adds up measures of the links, such as time and length, along the shortest paths from a router's
 * origins to all nodes. */
#ifndef WALRAS_PATH_SUMS_H
#define WALRAS_PATH_SUMS_H

#include "workers/solvers/paths/router.h"

enum { MEASURES = 4 };

typedef struct measures {
    double of[MEASURES];
} measures;

/* A link, and the origins whose shortest path to its head ends with it. */
typedef struct path_step {
    int head, link;
    lane_set lanes;
} path_step;

typedef struct path_sums {
    measures (*to_node)[LANES]; /* means nothing where the node cannot be reached */
    lane_set *done;             /* by node: the origins that reach it */
    int *order, *first_in_band, *band;
    path_step *branch;
} path_sums;

failure *path_sums_create(path_sums *s, arena *owner, const graph *g);

/* Fills `to_node`, after a search from `count` origins. */
void path_sums_find(path_sums *s, router *r, int count, const measures *of_link);

#endif
