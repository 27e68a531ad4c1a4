/* A directed graph. Links are sorted by head, so those into a node have consecutive numbers.
 * Parallel links and loops are allowed. */
#ifndef WALRAS_GRAPH_H
#define WALRAS_GRAPH_H

#include "common/base/memory.h"

typedef struct graph {
    int node_count, link_count;
    int *tail, *head;
    int *first_in;             /* links first_in[v] .. first_in[v + 1] - 1 enter v */
    int *first_out, *out_link; /* likewise, through out_link */
    int *given_link;           /* each link's position in the arrays it was made from */
} graph;

/* `number` renames the given nodes; NULL keeps them. */
failure *graph_create(graph *g, arena *owner, int node_count, int link_count, const int *tail,
                      const int *head, const int *number);

/* Whether a path can pass through v. */
static inline bool graph_is_junction(const graph *g, int v)
{
    return g->first_in[v] < g->first_in[v + 1] && g->first_out[v] < g->first_out[v + 1];
}

/* Sets reached[v] = mark for all nodes that `start` leads to or, backwards, that lead to it.
 * `queue` has room for all nodes. Returns the number of nodes reached. */
int graph_explore(const graph *g, int start, bool backwards, int mark, int *reached, int *queue);

/* Numbers the junctions by nested dissection, and then the other nodes. Nearby nodes get nearby
 * numbers, and a hierarchy built in this order stays small. */
failure *graph_dissect(const graph *g, int *number);

#endif
