/* The state of the family's table of operations, which a caller on arrays loads itself. */
#ifndef WALRAS_GAP_STATE_H
#define WALRAS_GAP_STATE_H

#include "problems/gap/solve.h"

typedef struct gap_state {
    gap_solver solver; /* first, for search_summarise */
    gap_model model;
} gap_state;

#endif
