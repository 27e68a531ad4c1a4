#include "common/comm/reproducible_sum.h"

#include <float.h>
#include <math.h>

failure *reproducible_sum_create(reproducible_sum *t, arena *owner, const comm *ranks, int sums)
{
    t->comm = ranks;
    NEW(owner, t->parts, 2 * (size_t)sums);
    return NULL;
}

void reproducible_sum_begin(reproducible_sum *t, double largest, size_t terms)
{
    double count = (double)terms;
    largest = isnan(largest) ? INFINITY : largest;
    comm_max(t->comm, &largest, 1);
    comm_sum(t->comm, &count, 1);
    int term_bits = 0, count_bits = 0;
    frexp(fmin(largest, DBL_MAX), &term_bits);
    frexp(count + 1, &count_bits);
    /* Beside 3 * 2^k, anything up to 2^k rounds to a multiple of 2^(k - 51). */
    t->coarse = ldexp(3, term_bits + count_bits);
    t->fine = ldexp(3, term_bits + 2 * count_bits - (DBL_MANT_DIG - 1));
}

void reproducible_sum_end(reproducible_sum *t, int sums, double *totals)
{
    comm_sum(t->comm, t->parts, 2 * (size_t)sums);
    for (size_t i = 0; i < (size_t)sums; i++)
        totals[i] += t->parts[2 * i] + t->parts[2 * i + 1];
    ZERO(t->parts, 2 * (size_t)sums);
}

double reproducible_sum_of(const comm *ranks, const double *terms, size_t count)
{
    double parts[2] = {0, 0}, largest = 0, total = 0;
    for (size_t i = 0; i < count; i++)
        largest = fabs(terms[i]) > largest ? fabs(terms[i]) : largest;
    reproducible_sum t = {.comm = ranks, .parts = parts};
    reproducible_sum_begin(&t, largest, count);
    for (size_t i = 0; i < count; i++)
        reproducible_sum_add(&t, 0, terms[i]);
    reproducible_sum_end(&t, 1, &total);
    return total;
}
