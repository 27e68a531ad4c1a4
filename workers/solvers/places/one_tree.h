/* The cheapest 1-tree: a spanning tree on all places but the first, and that one's two cheapest
 * edges. Every tour is a 1-tree. An edge costs its length less the prices of its ends. */
#ifndef WALRAS_ONE_TREE_H
#define WALRAS_ONE_TREE_H

#include "common/base/memory.h"
#include "common/data/metric.h"

typedef struct one_tree {
    const metric *metric; /* of three places or more */
    int (*edges)[2];      /* as many as there are places */
    /* These arrays have an entry for each place outside the tree, without gaps. */
    int *place;
    double *x, *y, *price, *cheapest, *from;
} one_tree;

failure *one_tree_create(one_tree *t, arena *owner, const metric *m);
void one_tree_find(one_tree *t, const double *price);

#endif
