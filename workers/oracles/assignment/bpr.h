/* The Bureau of Public Roads link cost:  t(y) = fixed + rise (y / capacity)^power. */
#ifndef WALRAS_BPR_H
#define WALRAS_BPR_H

#include "common/contract/decomposition.h"

typedef struct bpr {
    double fixed, rise, per_capacity, power;
} bpr;

/* The capacity matters only if both rise and power are positive. */
bpr bpr_make(double fixed, double rise, double capacity, double power);

/* Returns the integral of t, t itself, and its slope. It serves a smooth_term over an array of
 * `bpr`. */
curve_point bpr_at(const void *links, int link, double flow);

#endif
