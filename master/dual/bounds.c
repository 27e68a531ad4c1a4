#include "master/dual/bounds.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

void bounds_take_values(dual *d, double smooth, bool exact, double least_gain)
{
    master_run *run = d->run;
    progress *now = &run->now;
    const double *price = run->workers.query.price, *values = run->workers.answers.value;
    double blocks = sum_of(values, d->group_count);
    double proven = blocks - smooth - BOUND_ROUNDING * (fabs(blocks) + fabs(smooth));
    proven = isfinite(proven) && point_is_admissible(d->problem, d->point) ? proven : -INFINITY;
    d->inexact_passes = exact ? 0 : d->inexact_passes + (run->workers.query.accuracy == 0);
    d->gain = proven - d->centre_value;
    if (proven > d->centre_value && !(d->gain < least_gain)) {
        d->centre_value = proven;
        d->smooth_at_centre = smooth;
        if (!run->settings->fixed_proximal_centre)
            COPY(d->proximal_centre, price, d->price_count);
    }
    if (exact && proven > now->lower_bound) {
        now->lower_bound = proven;
        COPY(d->best_values, values, d->group_count);
    }
    /* Until there is a bound, the best prices are those that seem so. */
    if (proven == now->lower_bound ? isfinite(proven)
                                   : isinf(now->lower_bound) && proven == d->centre_value)
        COPY(run->result->price, price, d->price_count);
}

void bounds_appraise_solution(dual *d, double slack)
{
    const worker_pool *workers = &d->run->workers;
    double least_cost = sum_of(workers->answers.value, d->group_count);
    double paid = d->recovery.constant +
                  sum_of_products(workers->query.price, d->recovery.quantity, d->price_count);
    double excess = d->appraisal.excess = fmax(paid - least_cost, 0) + slack;
    d->appraisal.relative_gap = excess > 0 ? excess / fabs(least_cost) : 0;
    d->appraisal.effort = sum_of(workers->answers.effort, d->group_count);
}

double bounds_cost_of_solution(const dual *d)
{
    const double *quantity = d->recovery.quantity;
    precise_sum cost = {d->recovery.constant, 0};
    for (int i = 0; i < d->price_count; i++) {
        bool known = !d->smooth.true_up_to || quantity[i] <= d->smooth.true_up_to[i];
        sum_add(&cost, known ? supply_at(&d->smooth, i, quantity[i]).cost : INFINITY);
    }
    return sum_value(cost);
}

void bounds_keep_solution(dual *d, double cost)
{
    d->run->now.upper_bound = cost;
    d->run->now.relative_gap = d->appraisal.relative_gap;
    recovery_keep(&d->recovery);
}

failure *bounds_conclude_pass(dual *d)
{
    progress *now = &d->run->now;
    if (d->smooth.least_curvature > 0)
        now->relative_gap =
            (now->upper_bound - now->lower_bound) / fabs(sum_of(d->best_values, d->group_count));
    now->gap = run_gap_between(d->run, now->lower_bound, now->upper_bound);
    if (d->problem->most_value && now->lower_bound > *d->problem->most_value)
        return failure_new(WALRAS_UNBOUNDED,
                           "the objective has passed the most that a finite optimum can be");
    return NULL;
}
