/* Where a sparse symmetric matrix has entries. Its rows and columns are called nodes. */
#ifndef WALRAS_MULTIFRONTAL_PATTERN_H
#define WALRAS_MULTIFRONTAL_PATTERN_H

#include "common/base/memory.h"

/* The matrix's values are those of the diagonal, and then those of the edges in this order. Edge e
 * joins row[e] to column[e], which is the smaller. */
typedef struct edge_list {
    int nodes, count;
    int *row, *column;
} edge_list;

/* A matrix that is a sum of small dense ones. Clique k has the nodes node[first[k]] ..
 * node[first[k + 1] - 1], and then last[k] unless that is `nodes`. */
typedef struct clique_list {
    int nodes, count;
    const int *first, *node, *last;
} clique_list;

/* Node i has the neighbours adjacent[first[i]] .. adjacent[first[i + 1] - 1]. */
typedef struct adjacency {
    int nodes;
    int *first, *adjacent;
} adjacency;

/* Finds the edges, but for those at nodes that are `left_out`, which may be NULL. Unless `slots` is
 * NULL, it gets the place among the values of each pair of nodes in each clique, in the order
 * (1, 0), (2, 0), (2, 1), (3, 0) ... */
failure *edges_of_cliques(clique_list cliques, const bool *left_out, arena *owner, edge_list *edges,
                          int **slots);
failure *adjacency_of_edges(edge_list edges, arena *owner, adjacency *graph);
/* The graph among these nodes, numbered in this order. */
failure *adjacency_among(adjacency whole, const int *nodes, int count, arena *owner,
                         adjacency *part);

#endif
