/* Dot products. The two add their terms in different orders, so one cannot replace the other
 * without changing results. */
#ifndef WALRAS_DOT_H
#define WALRAS_DOT_H

#include "common/base/processor.h"

static inline double dot_in_order(const double *left, const double *right, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += left[i] * right[i];
    return sum;
}

/* Keeps four partial sums, which a vector instruction updates at once. */
static inline double dot_by_quads(const double *left, const double *right, int count)
{
    quad sums = {0};
    int i = 0;
    for (; i + QUAD <= count; i += QUAD)
        sums += QUAD_AT(left + i) * QUAD_AT(right + i);
    double sum = quad_total(&sums);
    for (; i < count; i++)
        sum += left[i] * right[i];
    return sum;
}

#endif
