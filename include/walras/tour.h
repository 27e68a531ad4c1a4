/* A travelling salesman's tour, and Held and Karp's bound, on arrays. Places count from 0.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's prices, if there are as many places. With
 * several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "price"   by place: on its degree, in the bound
 *     "order"   integers, once there is a tour: the places along it, from place 0 */
#ifndef WALRAS_TOUR_PUBLIC_H
#define WALRAS_TOUR_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_tour_create(void);

/* Places are points, with straight lines between them, ... */
walras_status walras_tour_set_points(walras_model *m, int count, const double *x, const double *y);
/* ... or have a symmetric table of distances, with zeros on its diagonal. */
walras_status walras_tour_set_distances(walras_model *m, int count, const double *distances);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
