#include "master/cutting_plane/active_set.h"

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

static bool moves_in_trust_region(dual *d, int i, double *limit)
{
    double margin = 0.01 * d->trust_radius / sqrt(d->price_count);
    d->point[i] = point_inside_bounds(d->problem, i, d->point[i], margin);
    *limit = d->trust_radius;
    return true;
}

void active_set_choose(active_set *active, dual *d, double barrier)
{
    const active_set_rule *rule = d->problem->active_set;
    const progress *now = &d->run->now;
    price_standing price = {.barrier = barrier,
                            .gap =
                                fmin(now->upper_bound - now->lower_bound, fabs(now->lower_bound)),
                            .may_hold = active_set_may_shrink(d)};
    active->count = 0;
    for (int i = 0; i < d->price_count; i++) {
        if (!(point_lower(d->problem, i) < point_upper(d->problem, i)))
            continue;
        price.index = i;
        price.argument = &d->point[i];
        price.taken = d->recovery.quantity[i];
        if (rule ? rule->moves(d->problem, price, &active->limit[i])
                 : moves_in_trust_region(d, i, &active->limit[i]))
            active->moving[active->count++] = i;
    }
}

double active_set_least_height(const dual *d)
{
    return d->problem->active_set ? fmax(0.02 * d->predicted_gain, 0.3 * dual_tolerance(d)) : 0;
}
