/* Orders of elimination that keep a factor sparse, and the separators that they come from. */
#ifndef WALRAS_MULTIFRONTAL_ORDERING_H
#define WALRAS_MULTIFRONTAL_ORDERING_H

#include "workers/solvers/multifrontal/pattern.h"

/* Each lists the first `interior` nodes in the order of their elimination. */

/* Approximate minimum degree. It counts the other nodes in the degrees. A build without SuiteSparse
 * has nested dissection in its place. */
failure *order_by_degree(adjacency graph, int interior, int *order);
/* Nested dissection, with the nodes that have very many neighbours last. */
failure *order_by_dissection(adjacency graph, int interior, int *order);

enum { SIDE_LEFT, SIDE_RIGHT, SIDE_SEPARATOR };

/* Gives each node a side, so that no edge joins left to right, and the two are about as large. */
failure *separate(adjacency graph, int *side);

#endif
