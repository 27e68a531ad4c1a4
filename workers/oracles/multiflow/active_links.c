#include "workers/oracles/multiflow/active_links.h"

#include <math.h>

/* A price on a capacity starts to move when this share of the capacity is taken, ... */
static const double NEARLY_FULL = 0.9;
/* ... and is held at 0 again below this share. */
static const double AMPLE_ROOM = 0.7;
/* A price's limit is this many times the price. Above 2, the limit's barrier pushes less than that
 * of the lower bound, and the centre's solution is within the capacity. */
static const double HEADROOM = 4;
/* The limit is at least this share of a typical price. Wild first prices would only yield idle
 * cuts. */
static const double LOWEST_LIMIT = 0.1;
/* Where a capacity is full in every solution, the centre's solution can only come near it. So it
 * may exceed the capacity by this share. */
static const double OVERFLOW_ALLOWED = 1e-10;

/* A cost is taken as linear while the error in that is below this share of the gap per price. */
static const double LINEAR_ENOUGH = 1;

static bool is_nearly_full(const decomposition *d, price_standing link, double *limit)
{
    double *price = link.argument;
    double capacity = d->smooth.at(d->smooth.context, link.index, 0).first;
    if (*price > 0 ? link.taken < AMPLE_ROOM * capacity && link.may_hold
                   : link.taken < NEARLY_FULL * capacity) {
        *price = 0;
        return false;
    }
    *limit = fmax(LOWEST_LIMIT * d->typical_price, HEADROOM * *price);
    /* A new price starts where the barrier would have put it. */
    if (*price == 0)
        *price = fmin(*limit / 10, link.barrier / fmax(capacity - link.taken, capacity / 100));
    if (*price <= 0)
        *price = *limit / 100;
    return true;
}

/* An infinite capacity has no price, so it adds nothing to the bound. */
static double overflow(double taken, double capacity)
{
    double over = taken - capacity;
    return isinf(over) || (over > 0 && over <= OVERFLOW_ALLOWED * capacity) ? 0 : over;
}

const active_set_rule NEARLY_FULL_LINKS = {.moves = is_nearly_full, .imbalance = overflow};

/* The thesis's approximation scheme, with the tangent taken anew in each iteration. */
/* NOLINTNEXTLINE(readability-non-const-parameter): the other rule writes the limit. */
static bool is_congested(const decomposition *d, price_standing link, double *limit)
{
    (void)limit;
    double flow = *link.argument;
    double curvature = d->smooth.at(d->smooth.context, link.index, flow).second;
    return curvature * flow * flow > LINEAR_ENOUGH * link.gap / d->price_count;
}

const active_set_rule CONGESTED_LINKS = {.moves = is_congested};
