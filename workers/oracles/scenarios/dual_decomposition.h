/* Dual decomposition. Each bundle g of first events, of probability w_g, has its own copy x_g of
 * the first stage, and is paid  w_g u_g . x_g / size  for it. While  sum w_g u_g = 0,  the bundles'
 * least costs add up to a lower bound. */
#ifndef WALRAS_DUAL_DECOMPOSITION_H
#define WALRAS_DUAL_DECOMPOSITION_H

#include "common/data/event_tree.h"
#include "workers/oracles/lagrangian/lagrangian.h"

typedef struct dual_decomposition {
    const event_tree *tree;
    labeller events;
    int columns, bundles;  /* price g columns + j is that of column j in bundle g */
    int *first_event;      /* by bundle, and one more */
    double *weight;        /* w_g; any positive number where that is 0 */
    double *share;         /* of the first stage's cost */
    double *size;          /* by column: a typical value, so that all prices are of one scale */
    double *lower, *upper; /* on the first stage; the caller may narrow them */
    cut_list equalities;
    lagrangian relaxation;
    arena memory;
} dual_decomposition;

/* If `bundles` is 0, each event is a bundle of its own, as far as the master has room for that.
 * Close it after a failure too. */
failure *dual_decomposition_open(dual_decomposition *c, const event_tree *t, labeller events,
                                 double constant, int bundles);
void dual_decomposition_close(dual_decomposition *c);

/* What bundle g is paid for a unit of column j. */
static inline double dual_decomposition_payment(const dual_decomposition *c, const double *price,
                                                int g, int j)
{
    return c->weight[g] * price[g * c->columns + j] / c->size[j];
}

#endif
