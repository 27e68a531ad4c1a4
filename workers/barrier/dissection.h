/* Cuts the graph of a form's nodes into a tree of separators, by nested dissection. */
#ifndef WALRAS_BARRIER_DISSECTION_H
#define WALRAS_BARRIER_DISSECTION_H

#include "workers/barrier/form.h"
#include "workers/barrier/positions.h"

typedef struct dissection {
    int blocks;    /* a power of two, which depends on the form alone */
    int *position; /* on rank 0, by node; 0 for a linking node, which is left out */
} dissection;

/* Collective, with the form on rank 0. Each rank finds the separators above its own blocks. A form
 * that is small, or has no small separator, stays one block. */
failure *dissection_find(const comm *t, const standard_form *f, bool may_cut, arena *owner,
                         dissection *found);

#endif
