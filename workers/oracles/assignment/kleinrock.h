/* Kleinrock's delay on a link of capacity c:  g(y) = y / (c - y). */
#ifndef WALRAS_KLEINROCK_H
#define WALRAS_KLEINROCK_H

#include "common/contract/decomposition.h"

/* Beyond this share of the capacity, g goes on as its Taylor parabola. That lies below g, so lower
 * bounds hold, and it gives a price to flows that are still over the capacity. */
#define KLEINROCK_TRUE_UP_TO 0.9999

/* It serves a smooth_term over an array of capacities. */
curve_point kleinrock_at(const void *capacities, int link, double flow);

#endif
