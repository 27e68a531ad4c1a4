/* Dijkstra's algorithm on a binary heap: the reference for shortest paths. */
#ifndef WALRAS_DIJKSTRA_H
#define WALRAS_DIJKSTRA_H

#include "workers/solvers/paths/graph.h"

typedef struct dijkstra {
    const graph *graph;
    double *distance; /* by node; infinite where there is no path */
    int *link_into;   /* by node reached: the last link of its path */
    struct heap_entry *heap;
} dijkstra;

failure *dijkstra_create(dijkstra *d, arena *owner, const graph *g);

/* Searches from one origin. The prices are by link, and must not be negative. */
void dijkstra_run(dijkstra *d, const double *price, int origin);
/* Searches from every node whose distance is finite now, starting at that distance. */
void dijkstra_spread(dijkstra *d, const double *price);

#endif
