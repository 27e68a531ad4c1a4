/* The Newton system of the barrier method. */
#ifndef WALRAS_BARRIER_NEWTON_H
#define WALRAS_BARRIER_NEWTON_H

#include "workers/barrier/state.h"

/* Writes a block's part of the nodes' matrix, as its `edges` order it. */
void newton_assemble(block *b, regularisation added, double *values);

/* Writes to `corrector.z` by what share each product s z is to change. */
typedef void target_setter(block *b, const void *context);
/* Looks at a block's part of a solution while that is in the cache. */
typedef void solution_reader(block *b, void *context);

typedef struct newton_task {
    enum {
        WITH_RESIDUALS, /* the step removes the point's residuals too */
        TARGETS_ONLY,
        WITH_RIGHT /* the nodes' equations have the sides that `right` holds */
    } kind;
    target_setter *set_targets; /* NULL for zeros */
    solution_reader *read;      /* optional */
    void *context;
} newton_task;

/* Collective, after the back end has factored. Leaves the solution in each block's `corrector`. */
void barrier_solve_newton(barrier *b, newton_task task);

#endif
