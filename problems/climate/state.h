/* The state of the family's table of operations, which a caller on arrays loads itself. */
#ifndef WALRAS_CLIMATE_STATE_H
#define WALRAS_CLIMATE_STATE_H

#include "problems/climate/solve.h"

typedef struct climate_state {
    climate_model world;
    climate_solver solver;
} climate_state;

#endif
