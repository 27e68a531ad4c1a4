/* Solves a model. Fill in the state's `model`, and call convex_set_up and then convex_solve. */
#ifndef WALRAS_CONVEX_SOLVE_H
#define WALRAS_CONVEX_SOLVE_H

#include "problems/convex/state.h"

/* Free the state after a failure too. */
failure *convex_set_up(convex_state *t, convex_settings asked, decomposition *d);
/* Collective. Leaves the answer in the state on rank 0. */
failure *convex_solve(convex_state *t, const decomposition *d, const settings *given,
                      outcome *result);
/* Frees the model too. */
void convex_free(convex_state *t);

#endif
