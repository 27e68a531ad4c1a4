/* A step for thousands of groups, with prices on capacities.
 *
 * Among so many, some group would block every strict step early. Here none does: the prices go as
 * far as pays on the barrier function with every group centred for itself, and each group then
 * moves its own weights as far as it can. The quantities balance exactly only after a step that no
 * group had to cut short, so that is waited for only when the solution is wanted. */
#include "master/centre/direction.h"
#include "master/centre/steps.h"

#include <math.h>

enum { MOST_TRIALS = 8 };

/* The search ends where the slope has fallen to this share of its first value. */
static const double FLAT = 0.2;

/* The cuts' weights go this many times further along the direction than the prices do, but no
 * further than the full step. */
static const double WEIGHTS_LEAD = 5;
/* A weight that the step would turn negative goes this share of the way to zero. No weight ends
 * further than the second factor from mu / s. */
static const double WEIGHT_TO_BOUNDARY = 0.9, MOST_OFF_CENTRE = 100;

/* Newton decrements, as shares of the height: below the first, mu follows the epigraph cut; below
 * the second, the prices are central enough. */
static const double NEAR = 0.3, CENTRAL = 0.1;

/* The first steps to a rough centre leave the cuts below this weight out of the matrix. Their
 * curvature goes with its square, and they are most of the work. Near the optimum it is all there
 * is in some directions. */
enum { ROUGH_STEPS = 6 };
static const double LIGHT = 0.03;

/* The slope of the barrier function along the step. */
static double slope_at(centring *c, double mu, double length)
{
    const direction *d = &c->step;
    double *by_group = c->q;
    FOR_BUNDLES (b, c->model) {
        const double *change = d->slack + b->first_cut;
        double *slack = c->target + b->first_cut, weights = 0, slope = 0;
        for (int j = 0; j < b->cut_count; j++)
            slack[j] = c->slack[b->first_cut + j] + length * change[j];
        group_slacks(slack, b->cut_count, mu, slack);
        for (int j = 0; j < b->cut_count; j++) {
            double weight = 1 / slack[j];
            weights += weight;
            slope += weight * (change[j] - change[0]);
        }
        *by_group++ = slope / weights;
    }
    double slope = reproducible_sum_of(c->model->comm, c->q, c->model->bundles.count);
    for (int i = 0; i < c->price_count; i++)
        slope += (c->model->base[i] - c->supply[i].quantity -
                  length * c->supply[i].curvature * d->price[i]) *
                 d->price[i];
    for (int p = c->cut_count; p < c->pair_count; p++)
        slope += c->bound_weight * mu * d->slack[p] / (c->slack[p] + length * d->slack[p]);
    return slope;
}

/* Regula falsi on the slope, between no step and the longest that the bounds allow. */
static double search_line(centring *c, double mu, double first_slope)
{
    int bounds = c->pair_count - c->cut_count;
    double length =
        TO_BOUNDARY / steepest_fall(c->slack + c->cut_count, c->step.slack + c->cut_count, bounds);
    double slope = slope_at(c, mu, length), ends[2] = {0, length}, slopes[2] = {first_slope, slope};
    if (!(first_slope > 0 && slope < 0))
        return length;
    for (int trial = 0; trial < MOST_TRIALS && fabs(slope) > FLAT * first_slope; trial++) {
        length = ends[0] +
                 (ends[1] - ends[0]) * fmin(fmax(slopes[0] / (slopes[0] - slopes[1]), 0.1), 0.9);
        slope = slope_at(c, mu, length);
        ends[slope < 0] = length;
        slopes[slope < 0] = slope;
    }
    return length;
}

static double near_centre(double weight, double central)
{
    double low = central / MOST_OFF_CENTRE, high = central * MOST_OFF_CENTRE;
    return weight < low ? low : weight > high ? high : weight;
}

/* Returns whether every multiplier took the whole of `length`. */
static bool move_multipliers(centring *c, double mu, double length)
{
    const double *change = c->step.multiplier;
    bool whole = true;
    FOR_BUNDLES (b, c->model) {
        int first = b->first_cut;
        double fall = steepest_fall(c->multiplier + first, change + first, b->cut_count);
        double own = fall * length <= TO_BOUNDARY ? length : WEIGHT_TO_BOUNDARY / fall;
        group_slacks(c->value + first, b->cut_count, mu, c->slack + first);
        for (int j = first; j < first + b->cut_count; j++) {
            double weight = c->multiplier[j] + own * change[j];
            c->multiplier[j] = near_centre(weight, mu / c->slack[j]);
            whole &= own == length && c->multiplier[j] == weight;
        }
        group_normalise(c->multiplier + first, b->cut_count);
    }
    for (int p = c->cut_count; p < c->pair_count; p++) {
        double weight = c->multiplier[p] + length * change[p];
        whole &= weight > 0;
        c->multiplier[p] = near_centre(fmax(weight, (1 - WEIGHT_TO_BOUNDARY) * c->multiplier[p]),
                                       mu / c->slack[p]);
    }
    return !comm_any(c->model->comm, !whole);
}

failure *loose_step(centring *c, bool *arrived)
{
    bool near = c->decrement > 0 && c->decrement < NEAR;
    bool wanted = height_at(c, c->mu) < c->goal->solution_height;
    c->newton.weight = c->multiplier;
    c->newton.least_weight = c->goal->rough && c->steps < ROUGH_STEPS ? LIGHT : 0;
    TRY(linearise(c));
    double factor = 1;
    if (near)
        factor = follow_epigraph_cut(c);
    else
        aim_at(c, c->mu, &c->step);
    double mu = c->mu *= factor, slope = slope_at(c, mu, 0), length = search_line(c, mu, slope);

    for (int i = 0; i < c->price_count; i++) {
        c->supply[i] = supply_of(c, i, c->supply[i].price + length * c->step.price[i]);
        c->argument[c->model->price_id[i]] = c->supply[i].price;
    }
    for (int p = c->cut_count; p < c->pair_count; p++)
        c->slack[p] += length * c->step.slack[p];
    price_cuts(c);
    bool balanced =
        move_multipliers(c, mu, fmin(1, WEIGHTS_LEAD * length)) && WEIGHTS_LEAD * length >= 1;

    c->decrement = fmax(slope / height_at(c, mu), 1e-300);
    *arrived = near && factor > 0.5 && factor < 2 && c->decrement < CENTRAL &&
               (height_at(c, mu) >= c->goal->solution_height || (wanted && balanced));
    return NULL;
}
