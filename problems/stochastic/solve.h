/* Solves a model that model.h has made ready. Call the four functions in order;
 * all are collective. */
#ifndef WALRAS_STOCHASTIC_SOLVE_H
#define WALRAS_STOCHASTIC_SOLVE_H

#include "problems/stochastic/state.h"

failure *stochastic_set_up(stochastic_state *t, stochastic_settings asked, decomposition *d);
failure *stochastic_prepare(stochastic_state *t, bool resumed, settings *s, decomposition *d);
failure *stochastic_solve(stochastic_state *t, const decomposition *d, const settings *s,
                          outcome *result);
/* Takes the failure of stochastic_solve, and returns the one that stands. If the decomposition has
 * `prices_are_solution`, outcome_negate must come first. */
failure *stochastic_conclude(stochastic_state *t, const settings *s, outcome *result,
                             failure *verdict);

#endif
