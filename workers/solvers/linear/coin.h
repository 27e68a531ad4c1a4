/* What the back ends for Clp and Cbc share. */
#ifndef WALRAS_COIN_H
#define WALRAS_COIN_H

#include <float.h>
#include <math.h>

/* COIN-OR writes a missing bound as the largest double. */
static inline double coin_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

#endif
