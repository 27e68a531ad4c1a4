/* One origin's flow as a list of links in the order of travel. Which trips take which of two links
 * into a node is not known, so all are taken to share them in the same proportions. */
#ifndef WALRAS_BUSH_H
#define WALRAS_BUSH_H

#include "workers/solvers/paths/loader.h"

typedef struct bush {
    int origin, count;
    const link_load *loads; /* those into a node come before those out of it, ... */
    bool cyclic;            /* ... unless there are cycles */
} bush;

typedef struct bush_maker {
    const graph *graph;
    link_load *loads;
    int *stack, *next_out, *finished, *place;
} bush_maker;

failure *bush_maker_create(bush_maker *m, arena *owner, const graph *g);

/* Valid until the next call. `flow` is a batch's. Without `cycles`, the links that close one are
 * left out. */
bush bush_of_lane(bush_maker *m, lanes *const *flow, int lane, int origin, bool cycles);

/* Sets what enters each node of the bush; 0 at the origin. */
void bush_inflow(const bush *b, const graph *g, double *inflow);

/* Sets an array by node to 0, on the bush's nodes alone. */
void bush_clear(const bush *b, const graph *g, double *by_node);

#endif
