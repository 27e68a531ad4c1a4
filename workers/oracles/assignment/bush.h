/* A bush is one origin's flow, as a list of links in the order of travel. It does not record which
 * trips take which link into a node, so all trips are taken to share those links in the same
 * proportions. */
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

/* Makes the bush of one origin from a batch's `flow`. It is valid until the next call. Unless
 * `cycles` is set, links that close a cycle are left out. */
bush bush_of_lane(bush_maker *m, lanes *const *flow, int lane, int origin, bool cycles);

/* Sets the flow that enters each node of the bush, which is 0 at the origin. */
void bush_inflow(const bush *b, const graph *g, double *inflow);

/* Sets an array by node to 0, on the bush's nodes alone. */
void bush_clear(const bush *b, const graph *g, double *by_node);

#endif
