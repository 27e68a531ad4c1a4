/* The state of the family's table of operations, which a caller on arrays loads itself. */
#ifndef WALRAS_PMEDIAN_STATE_H
#define WALRAS_PMEDIAN_STATE_H

#include "problems/places/places.h"
#include "problems/pmedian/solve.h"

typedef struct pmedian_state {
    pmedian_solver solver; /* first, for search_summarise */
    places places;
} pmedian_state;

/* Collective, once the state has its places. */
failure *pmedian_set_up(const job *j, pmedian_state *t, decomposition *d);

#endif
