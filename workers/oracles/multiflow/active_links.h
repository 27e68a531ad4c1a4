/* Which links' prices move in a centring: the active set strategy of Babonneau's thesis. */
#ifndef WALRAS_ACTIVE_LINKS_H
#define WALRAS_ACTIVE_LINKS_H

#include "common/contract/decomposition.h"

/* For the prices of capacities_impose. A price stays at 0 until its capacity is nearly full. */
extern const active_set_rule NEARLY_FULL_LINKS;
/* For delays that are given as costs. A price stays put while its cost is all but linear. */
extern const active_set_rule CONGESTED_LINKS;

#endif
