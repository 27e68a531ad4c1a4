/* Sums over all ranks whose bits do not depend on which rank holds which term.
 *
 * Each term is split into a coarse and a fine part, each a multiple of a fixed power of two, so
 * that adding the parts never rounds (Demmel and Nguyen's pre-rounding). With N terms the result is
 * good to 104 - 2 log2(N) bits of the largest. */
#ifndef WALRAS_REPRODUCIBLE_SUM_H
#define WALRAS_REPRODUCIBLE_SUM_H

#include "common/base/processor.h"
#include "common/comm/comm.h"

typedef struct reproducible_sum {
    const comm *comm;
    double *parts;       /* coarse and fine, for each sum; zero between uses */
    double coarse, fine; /* adding and subtracting these does the splitting */
} reproducible_sum;

failure *reproducible_sum_create(reproducible_sum *t, arena *owner, const comm *ranks, int sums);

/* Collective. On this rank, no term will exceed `largest`, and no sum get more than `terms`. */
void reproducible_sum_begin(reproducible_sum *t, double largest, size_t terms);

static inline void reproducible_sum_add(const reproducible_sum *t, int sum, double term)
{
    double coarse = (term + t->coarse) - t->coarse;
    t->parts[2 * (size_t)sum] += coarse;
    t->parts[2 * (size_t)sum + 1] += (term - coarse + t->fine) - t->fine;
}

static inline void reproducible_sum_add_quad(const reproducible_sum *t, const int *sums,
                                             const quad *terms)
{
    quad coarse = (*terms + t->coarse) - t->coarse, fine = (*terms - coarse + t->fine) - t->fine;
    for (int k = 0; k < QUAD; k++) {
        t->parts[2 * (size_t)sums[k]] += coarse[k];
        t->parts[2 * (size_t)sums[k] + 1] += fine[k];
    }
}

/* Collective. Adds the first `sums` results to `totals`. */
void reproducible_sum_end(reproducible_sum *t, int sums, double *totals);

/* Collective: one sum. */
double reproducible_sum_of(const comm *ranks, const double *terms, size_t count);

#endif
