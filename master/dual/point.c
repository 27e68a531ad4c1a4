#include "master/dual/point.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

/* An equality holds if it is met to this share of its terms. */
static const double EQUALITY_TOLERANCE = 1e-10;

double point_inside_bounds(const decomposition *d, int i, double price, double margin)
{
    double lower = point_lower(d, i), upper = point_upper(d, i);
    margin = fmin(margin, (upper - lower) / 4);
    if (price <= lower)
        return lower + margin;
    return price >= upper ? upper - margin : price;
}

void point_clamp(const decomposition *d, double *point)
{
    for (int i = 0; i < d->price_count; i++)
        point[i] = point_inside_bounds(d, i, point[i], 0);
}

static double squares_from_ball_centre(const decomposition *d, const double *point)
{
    double squares = 0;
    for (int i = 0; i < d->price_count; i++)
        squares += pow(point[i] - (d->ball_centre ? d->ball_centre[i] : 0), 2);
    return squares;
}

bool point_is_admissible(const decomposition *d, const double *point)
{
    const cut_list *rows = d->equalities;
    double squares = d->ball_radius > 0 ? squares_from_ball_centre(d, point) : 0;
    bool admissible = squares <= d->ball_radius * d->ball_radius;
    for (int k = 0; rows && k < cuts_count(rows); k++) {
        const cut *row = &rows->cuts.at[k];
        double size = fabs(row->constant);
        for (size_t e = row->first; e < row->first + (size_t)row->length; e++)
            size += fabs(rows->value.at[e]) * (1 + fabs(point[rows->index.at[e]]));
        admissible &= fabs(row->constant + cut_dot(rows, k, point)) <= EQUALITY_TOLERANCE * size;
    }
    return admissible;
}

/* From far outside, the ball's tangent is a poor guide to it. */
static void enter_ball(const decomposition *d, double *point)
{
    double apart = sqrt(squares_from_ball_centre(d, point));
    for (int i = 0; apart > d->ball_radius && i < d->price_count; i++) {
        double centre = d->ball_centre ? d->ball_centre[i] : 0;
        point[i] = centre + (point[i] - centre) * d->ball_radius / (2 * apart);
    }
}

double point_start(master_run *run, double *point)
{
    const decomposition *d = run->problem;
    if (d->start)
        COPY(point, d->start, d->price_count);
    if (d->ball_radius > 0)
        enter_ball(d, point);
    point_clamp(d, point);
    COPY(run->result->price, point, d->price_count);
    return d->first_radius > 0 ? d->first_radius
                               : fmax(1, sqrt(sum_of_products(point, point, d->price_count)));
}

double point_write_prices(master_run *run, const smooth_term *smooth, const double *point)
{
    query *call = &run->workers.query;
    precise_sum value = {0};
    call->changed = NULL;
    call->pass = (int)run->now.iteration;
    supply_refresh(smooth, point);
    for (int i = 0; i < run->problem->price_count; i++) {
        supply s = supply_at(smooth, i, point[i]);
        call->price[i] = s.price;
        sum_add(&value, s.profit);
        if (call->quantity) {
            call->quantity[i] = s.quantity;
            call->slope[i] = s.curvature;
        }
    }
    return sum_value(value);
}

failure *point_check_smooth(const master_run *run, double value)
{
    if (!isnan(value))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "iteration %.0f: the smooth term is not finite at the point",
                       run->now.iteration + 1);
}
