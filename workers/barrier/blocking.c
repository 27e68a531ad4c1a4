#include "workers/barrier/blocking.h"

#include <stdbool.h>

typedef int64_t quad_mask __attribute__((vector_size(QUAD * 8)));

INLINE double least_of(const double fall[WEIGHTS])
{
    double least = fall[0];
    for (int w = 1; w < WEIGHTS; w++)
        least = fall[w] < least ? fall[w] : least;
    return least;
}

/* A fall is linear in the weight, so it is largest at the first or the last. */
INLINE bool may_block(const double *direction, const double *corrector, const double *weight,
                      double least)
{
    quad along = QUAD_AT(direction), change = QUAD_AT(corrector);
    quad_mask falls =
        (along + change * weight[0] < -least) | (along + change * weight[WEIGHTS - 1] < -least);
    return falls[0] | falls[1] | falls[2] | falls[3];
}

/* Most bounds are far from blocking at any weight, and are passed over by the vector. */
FOR_EACH_PROCESSOR static void find(const double *direction, const double *corrector, int count,
                                    const double *restrict weight, double *restrict fall)
{
    double least = least_of(fall);
    for (int k = 0; k < count; k += QUAD) {
        if (k + QUAD <= count && !may_block(direction + k, corrector + k, weight, least))
            continue;
        for (int i = k; i < k + QUAD && i < count; i++)
            for (int w = 0; w < WEIGHTS; w++) {
                double own = -(direction[i] + weight[w] * corrector[i]);
                fall[w] = own > fall[w] ? own : fall[w];
            }
        least = least_of(fall);
    }
}

void blocking_find(const double *direction, const double *corrector, int count,
                   const double weight[WEIGHTS], double fall[WEIGHTS])
{
    find(direction, corrector, count, weight, fall);
}
