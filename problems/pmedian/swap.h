/* The heuristic that improves a solution by swaps. */
#ifndef WALRAS_PMEDIAN_SWAP_H
#define WALRAS_PMEDIAN_SWAP_H

#include "problems/pmedian/sites.h"

typedef struct swapper {
    int count, medians;
    reverse_neighbours reverse_neighbours;
    int *sites, *slot_of;  /* the solution, and by site its place there or -1 */
    int *nearest, *second; /* by customer: slots; the second is -1 if there is none */
    double *near, *far;    /* their costs */
    double *radius;
    double *loss, *regained; /* by slot */
    int *touched;
    double work;
    arena memory;
} swapper;

failure *swapper_create(swapper *s, neighbours *lists, int medians);
void swapper_free(swapper *s);
/* Fills `sites` with places that are far apart. */
void swapper_seed(swapper *s);
/* Improves `sites` by swaps, but brings in no site that `state` has closed. Offers the result. */
failure *swapper_run(swapper *s, const int *state, int sweeps, tree *t);

#endif
