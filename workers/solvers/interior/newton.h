/* Assembles, factors and solves the Newton system of the interior point method. */
#ifndef WALRAS_INTERIOR_NEWTON_H
#define WALRAS_INTERIOR_NEWTON_H

#include "workers/solvers/interior/state.h"

failure *newton_system_create(interior *s);
/* Factors with the stiffness as it is, and with the Hessian if that is asked for. Fails as stalled
 * if no regularisation helps. */
failure *newton_system_factor(interior *s, bool curved);
/* From `right` to `solution`. */
void newton_system_solve(interior *s);

#endif
