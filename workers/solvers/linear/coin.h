/* What the back ends for Clp and Cbc share. */
#ifndef WALRAS_COIN_H
#define WALRAS_COIN_H

#include "common/data/linear_program.h"

#include <float.h>
#include <math.h>

/* COIN-OR writes a missing bound as the largest double. */
static inline double coin_bound(double bound)
{
    return isinf(bound) ? copysign(DBL_MAX, bound) : bound;
}

/* Clp ends the process on meeting a cost of 1e25, and takes bounds of that size for infinite. */
static inline bool coin_takes_numbers(const linear_program *p)
{
    static const double TOO_LARGE = 1e24;
    bool in_range = true;
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        in_range &= fabs(c.cost) < TOO_LARGE && c.lower < TOO_LARGE && c.upper > -TOO_LARGE;
    }
    for (int i = 0; i < program_rows(p); i++)
        in_range &= p->rows.at[i].lower < TOO_LARGE && p->rows.at[i].upper > -TOO_LARGE;
    return in_range;
}

#endif
