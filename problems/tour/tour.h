/* The symmetric travelling salesman. */
#ifndef WALRAS_TOUR_TOUR_H
#define WALRAS_TOUR_TOUR_H

#include "problems/family/family.h"

extern const family TOUR;

#endif
