/* A link's time as a function of its flow y, in five shapes:
 *
 *     t(y) = fixed + scale f(x),   x = (y + preload) / capacity.
 */
#ifndef WALRAS_DELAY_H
#define WALRAS_DELAY_H

#include "common/contract/decomposition.h"

typedef enum delay_kind {
    DELAY_BPR,      /* f = x^shape */
    DELAY_CONICAL,  /* f = 1 + sqrt(u^2 + b^2) - u - b, u = shape (1 - x), b = 1 + 1 / (2 shape - 2)
                     */
    DELAY_AKCELIK,  /* f = x - 1 + sqrt((x - 1)^2 + shape x) */
    DELAY_DAVIDSON, /* f = x / (1 - x) */
    DELAY_KLEINROCK, /* f = 1 / (1 - x)^2 */
    DELAY_KINDS
} delay_kind;

/* The capacity matters only if the scale is positive. */
typedef struct delay {
    delay_kind kind;
    double fixed, scale, shape, capacity, preload;
} delay;

/* Up to this flow, the terms below are exact. Near a pole they go on as a parabola that lies below
 * them; see kleinrock.h. */
double delay_true_up_to(const delay *link);

/* For a smooth_term over an array of delays. The first integrates t, and its minimum is the user
 * equilibrium. The second is what y adds to the time of all on the link. */
curve_point delay_integral_at(const void *links, int link, double flow);
curve_point delay_total_at(const void *links, int link, double flow);

/* Either of those, or its quicker equal where all links are plain BPR. `links` must outlive it. */
failure *delay_term(smooth_term *term, arena *owner, const delay *links, int count, bool total);

#endif
