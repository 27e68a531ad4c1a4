/* A sum that carries its own rounding error along (Knuth's two-sum). Gaps are small differences
 * of long sums, so the sums behind a bound are taken this way. */
#ifndef WALRAS_SUM_H
#define WALRAS_SUM_H

typedef struct precise_sum {
    double high, low;
} precise_sum;

static inline void sum_add(precise_sum *sum, double term)
{
    double high = sum->high + term, taken = high - sum->high;
    sum->low += (sum->high - (high - taken)) + (term - taken);
    sum->high = high;
}

static inline double sum_value(precise_sum sum)
{
    /* An infinite term leaves NaN in the low part. */
    return sum.low == sum.low ? sum.high + sum.low : sum.high;
}

static inline double sum_of(const double *terms, int count)
{
    precise_sum sum = {0};
    for (int i = 0; i < count; i++)
        sum_add(&sum, terms[i]);
    return sum_value(sum);
}

static inline double sum_of_products(const double *left, const double *right, int count)
{
    precise_sum sum = {0};
    for (int i = 0; i < count; i++)
        sum_add(&sum, left[i] * right[i]);
    return sum_value(sum);
}

#endif
