/* The p-median problem: open p sites so that the customers' weighted distances to the nearest
 * are least in sum. Every place is a customer and a site. A solution is the list of open sites. */
#ifndef WALRAS_PMEDIAN_MODEL_H
#define WALRAS_PMEDIAN_MODEL_H

#include "common/data/metric.h"

typedef struct pmedian_model {
    const metric *metric;
    const double *weight; /* by customer */
    int medians;
} pmedian_model;

#endif
