/* The p-median problem on arrays: opens as many sites as the option p says, so that the weighted
 * distances to the nearest are least. Every place is a customer and a site, and counts from 0.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's prices, if there are as many places. With
 * several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "price"      by place, in the relaxation
 * and once there is a solution:
 *     "medians"    integers: the open sites, in rising order
 *     "median"     integers by place: the site that serves it
 *     "distance"   by place: to that site */
#ifndef WALRAS_PMEDIAN_PUBLIC_H
#define WALRAS_PMEDIAN_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_pmedian_create(void);

/* Places are points, with straight lines between them, ... */
walras_status walras_pmedian_set_points(walras_model *m, int count, const double *x,
                                        const double *y);
/* ... or have a symmetric table of distances, with zeros on its diagonal. */
walras_status walras_pmedian_set_distances(walras_model *m, int count, const double *distances);
/* Optional. A count of 0 gives each place the weight 1 again. */
walras_status walras_pmedian_set_weights(walras_model *m, int count, const double *weight);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
