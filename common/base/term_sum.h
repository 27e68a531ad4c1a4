/* A sum, together with the sum of its terms' absolute values. The second tells how large the
 * rounding error in the first can be. */
#ifndef WALRAS_TERM_SUM_H
#define WALRAS_TERM_SUM_H

typedef struct term_sum {
    double value, size;
} term_sum;

#endif
