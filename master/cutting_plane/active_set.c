#include "master/cutting_plane/active_set.h"

#include "master/centre/supply.h"

/* A price on a capacity starts to move when this share of it is taken, ... */
static const double NEARLY_FULL = 0.9;
/* ... and is held at its lower bound again below this share. */
static const double AMPLE_ROOM = 0.7;
/* Its limit stays this many times above it. Above 2, the limit's barrier pushes less than that of
 * the lower bound, and the centre's solution is within the capacity. */
static const double HEADROOM = 4;
/* The limit is at least this share of a typical price. Wild first prices would only yield idle
 * cuts. */
static const double LOWEST_LIMIT = 0.1;

/* A cost is taken as linear while the error in that is below this share of the gap per price. */
static const double LINEAR_ENOUGH = 1;

/* The first iterations gain little, and much of what they bring is never wanted again. */
enum { WILD_ITERATIONS = 8 };
/* A gain counts from this share of the predicted one. */
static const double REAL_GAIN = 0.01;

failure *active_set_create(active_set *active, arena *owner, int price_count)
{
    NEW(owner, active->moving, price_count);
    NEW(owner, active->limit, price_count);
    return NULL;
}

bool active_set_may_shrink(const dual *d)
{
    return d->run->now.iteration <= WILD_ITERATIONS || d->gain > REAL_GAIN * d->predicted_gain;
}

static bool capacity_matters(dual *d, int i, double barrier, double *limit)
{
    double lower = point_lower(d->problem, i), *price = &d->point[i];
    double capacity = supply_at(&d->smooth, i, lower).quantity, taken = d->recovery.quantity[i];
    if (*price > lower ? taken < AMPLE_ROOM * capacity && active_set_may_shrink(d)
                       : taken < NEARLY_FULL * capacity) {
        *price = lower;
        return false;
    }
    double room = fmax(LOWEST_LIMIT * d->problem->typical_price, HEADROOM * (*price - lower));
    *limit = fmin(lower + room, point_upper(d->problem, i));
    /* A new price starts where the barrier would have put it. */
    if (*price == lower)
        *price += fmin((*limit - lower) / 10, barrier / fmax(capacity - taken, capacity / 100));
    *price = point_inside_bounds(d->problem, i, *price, room / 100);
    return true;
}

/* The thesis's approximation scheme, with the tangent taken anew in each iteration. */
static bool curvature_matters(const dual *d, int i)
{
    const progress *now = &d->run->now;
    double gap = fmin(now->upper_bound - now->lower_bound, fabs(now->lower_bound));
    supply s = supply_at(&d->smooth, i, d->point[i]);
    return s.curvature * s.quantity * s.quantity > LINEAR_ENOUGH * gap / d->price_count;
}

static bool moves(dual *d, int i, double barrier, double *limit)
{
    if (d->problem->sparse)
        return dual_of_quantity(d) ? curvature_matters(d, i)
                                   : capacity_matters(d, i, barrier, limit);
    double margin = 0.01 * d->trust_radius / sqrt(d->price_count);
    d->point[i] = point_inside_bounds(d->problem, i, d->point[i], margin);
    *limit = d->trust_radius;
    return true;
}

void active_set_choose(active_set *active, dual *d, double barrier)
{
    active->count = 0;
    for (int i = 0; i < d->price_count; i++)
        if (point_lower(d->problem, i) < point_upper(d->problem, i) &&
            moves(d, i, barrier, &active->limit[i]))
            active->moving[active->count++] = i;
}
