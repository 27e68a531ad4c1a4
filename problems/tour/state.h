/* The state of the family's table of operations, which a caller on arrays loads itself. */
#ifndef WALRAS_TOUR_STATE_H
#define WALRAS_TOUR_STATE_H

#include "problems/places/places.h"
#include "problems/tour/solve.h"

typedef struct tour_state {
    tour_solver solver; /* first, for search_summarise */
    places places;
} tour_state;

#endif
