/* The entries of a Jacobian listed by rows or by variables, and sums along one such line. */
#ifndef WALRAS_ENTRY_LINES_H
#define WALRAS_ENTRY_LINES_H

#include "common/base/term_sum.h"
#include <math.h>

typedef struct entry_lines {
    int count;
    const int *first, *across;
    const int *entry; /* places in the Jacobian; NULL if they are in order */
} entry_lines;

/* The sum is taken in extended precision, since its terms may be far larger than it is. */
static inline term_sum line_total(const entry_lines *l, int k, const double *jacobian,
                                  const double *weight, double constant)
{
    long double value = constant;
    double size = fabs(constant);
    for (int e = l->first[k]; e < l->first[k + 1]; e++) {
        double entry = jacobian[l->entry ? l->entry[e] : e];
        value += (long double)entry * weight[l->across[e]];
        size += fabs(entry * weight[l->across[e]]);
    }
    return (term_sum){(double)value, size};
}

#endif
