/* The ratio test, for several weights of a corrector at once. */
#ifndef WALRAS_BARRIER_BLOCKING_H
#define WALRAS_BARRIER_BLOCKING_H

#include "common/base/processor.h"

enum { WEIGHTS = 2 * QUAD };

/* Raises fall[w] to the largest of  -(direction[k] + weight[w] corrector[k]).  The weights are in
 * order. */
void blocking_find(const double *direction, const double *corrector, int count,
                   const double weight[WEIGHTS], double fall[WEIGHTS]);

#endif
