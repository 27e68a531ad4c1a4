/* The cheapest paths from one origin whose normal length is within a factor of the least.
 *
 * Labels leave a heap in order of cost, and one is kept only if it is shorter than all cheaper ones
 * at its node, and short enough to reach some destination in time. The method is exact; its work
 * grows with the number of such labels, which no polynomial bounds. */
#ifndef WALRAS_BOUNDED_H
#define WALRAS_BOUNDED_H

#include "workers/solvers/paths/demand.h"

typedef struct path_label {
    double cost, length;
    int link, before; /* its last link, and the label that this extends; -1 at the origin */
} path_label;

typedef struct bounded_search {
    const graph *graph;
    graph reversed;
    dijkstra forwards, backwards;
    double *reversed_length; /* by link of `reversed` */
    double *allowed;         /* by node: the longest that a path to it may be, if it ends there */
    double *shortest;        /* by node: of the labels kept there */
    int *best;               /* by destination: its label */
    LIST(path_label) kept, heap;
    arena memory;
} bounded_search;

/* Free it after a failure too. */
failure *bounded_create(bounded_search *s, const graph *g);
void bounded_free(bounded_search *s);

/* Finds the best path for each pair of origin o that has one. `length` is by link, and is infinite
 * where `cost` is. */
failure *bounded_run(bounded_search *s, const demand *d, int o, const double *cost,
                     const double *length, double factor);

static inline const path_label *bounded_best(const bounded_search *s, int destination)
{
    return &s->kept.at[s->best[destination]];
}

#endif
