/* Traffic assignment: the link flows at which no trip has a cheaper route (Wardrop), found as the
 * minimum of Beckmann's objective. */
#ifndef WALRAS_TRAFFIC_H
#define WALRAS_TRAFFIC_H

#include "problems/family/family.h"

extern const family TRAFFIC;
/* The same for a model that is solved again and again. Its state is a pointer to a traffic_series,
 * which the caller owns and loads. */
extern const family TRAFFIC_IN_SERIES;

#endif
