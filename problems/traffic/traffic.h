/* Traffic assignment: the link flows at which no trip has a cheaper route (Wardrop), found as the
 * minimum of Beckmann's objective. */
#ifndef WALRAS_TRAFFIC_H
#define WALRAS_TRAFFIC_H

#include "problems/family/family.h"

extern const family TRAFFIC;

#endif
