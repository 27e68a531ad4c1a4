/* The state of the family's table of operations, which a caller on arrays loads itself. */
#ifndef WALRAS_CUTSTOCK_STATE_H
#define WALRAS_CUTSTOCK_STATE_H

#include "problems/cutstock/solve.h"

typedef struct cutstock_state {
    cutstock_model orders;
    cutstock_solver solver;
} cutstock_state;

#endif
