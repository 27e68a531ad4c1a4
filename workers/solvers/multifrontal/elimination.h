/* The elimination tree of a sparse symmetric matrix, and the fronts that it is gathered into.
 *
 * Only the first `interior` nodes are eliminated. The others, the boundary, follow in their own
 * order, and are the rest of the last front. */
#ifndef WALRAS_MULTIFRONTAL_ELIMINATION_H
#define WALRAS_MULTIFRONTAL_ELIMINATION_H

#include "workers/solvers/multifrontal/front.h"
#include "workers/solvers/multifrontal/pattern.h"

typedef struct assembly_tree {
    int count;
    front *fronts; /* each subtree is an unbroken run that ends in its root */
    int *parent;   /* by front; the last has none */
    int *order;    /* all nodes: the pivots of each front in turn, and then the boundary */
} assembly_tree;

/* Chooses the order. `negative` tells by node whether its pivot is. */
failure *assembly_tree_find(adjacency graph, int interior, const char *negative, arena *owner,
                            assembly_tree *tree);

#endif
