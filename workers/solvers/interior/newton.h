/* Assembles, factors and solves the Newton system of the interior point method. */
#ifndef WALRAS_INTERIOR_NEWTON_H
#define WALRAS_INTERIOR_NEWTON_H

#include "workers/solvers/interior/state.h"

failure *newton_system_create(interior *s);
/* Factors the system with the present barrier diagonal, and with the Hessian if `curved` is set. It
 * fails as stalled if no regularisation helps. */
failure *newton_system_factor(interior *s, bool curved);
/* Solves for the right-hand side in `right`, and leaves the result in `solution`. */
void newton_system_solve(interior *s);

#endif
