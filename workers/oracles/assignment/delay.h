/* A link's time as a function of its flow y, in five shapes:
 *
 *     t(y) = fixed + scale f(x),   x = (y + preload) / capacity.
 */
#ifndef WALRAS_DELAY_H
#define WALRAS_DELAY_H

#include "common/contract/decomposition.h"
#include "common/data/delay_kind.h"

/* The capacity matters only if the scale is positive. */
typedef struct delay {
    delay_kind kind;
    double fixed, scale, shape, capacity, preload;
} delay;

/* Returns the flow up to which the functions below are exact. Near a pole they continue as a
 * parabola that lies below them; see kleinrock.h. */
double delay_true_up_to(const delay *link);

/* Both serve a smooth_term over an array of delays. The first integrates t, and its minimum is the
 * user equilibrium. The second is the time that y adds for all who use the link, and its minimum is
 * the system optimum. */
curve_point delay_integral_at(const void *links, int link, double flow);
curve_point delay_total_at(const void *links, int link, double flow);

/* Makes a smooth_term of one of those two, with a quicker function where all links are plain BPR.
 * `links` must outlive the term. */
failure *delay_term(smooth_term *term, arena *owner, const delay *links, int count, bool total);

#endif
