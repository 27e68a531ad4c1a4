/* Iterative refinement of the Newton system's `solution`. */
#ifndef WALRAS_INTERIOR_REFINE_H
#define WALRAS_INTERIOR_REFINE_H

#include "workers/solvers/interior/state.h"

void newton_system_refine(interior *s);

#endif
