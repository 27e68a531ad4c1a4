#include "master/dual/dual.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

failure *dual_create(dual *d, master_run *run, bool keeps_model)
{
    *d = (dual){.run = run,
                .problem = run->problem,
                .smooth = run->problem->smooth,
                .price_count = run->problem->price_count,
                .group_count = run->workers.group_count,
                .keeps_model = keeps_model,
                .predicted_gain = NAN,
                .centre_value = -INFINITY,
                .gain = NAN};
    distributed_cuts_create(&d->cuts, run);
    d->holds_cuts = run->comm->rank == 0 || d->cuts.distributed;
    if (!d->holds_cuts)
        return NULL;
    NEW(&d->memory, d->point, d->price_count);
    NEW(&d->memory, d->proximal_centre, d->price_count);
    NEW(&d->memory, d->scratch, d->price_count);
    NEW(&d->memory, d->best_values, d->group_count);
    NEW(&d->memory, d->by_group, d->group_count);
    return recovery_create(&d->recovery, &d->cuts);
}

void dual_free(dual *d)
{
    distributed_cuts_free(&d->cuts);
    recovery_free(&d->recovery);
    arena_free(&d->memory);
}

void dual_start(dual *d)
{
    d->trust_radius = point_start(d->run, d->point);
    if (!d->run->settings->fixed_proximal_centre)
        COPY(d->proximal_centre, d->point, d->price_count);
}

static failure *archive_model_lp(void *state, archive *a)
{
    dual *d = state;
    ARCHIVE_ONE(a, d->failed_centrings);
    ARCHIVE_ONE(a, d->next_centring);
    return d->problem->model_lp.cache(d->problem->model_lp.context, a);
}

failure *dual_save_or_load(dual *d, stored_state *stored)
{
    TRY(stored_array(stored, "argument", d->point, (size_t)d->price_count));
    TRY(stored_array(stored, "anchor", d->proximal_centre, (size_t)d->price_count));
    TRY(stored_array(stored, "best_values", d->best_values, (size_t)d->group_count));
    TRY(stored_number(stored, "reach", &d->trust_radius));
    TRY(stored_number(stored, "height", &d->predicted_gain));
    TRY(stored_number(stored, "level", &d->centre_value));
    TRY(stored_number(stored, "smooth_at_anchor", &d->smooth_at_centre));
    TRY(stored_number(stored, "gain", &d->gain));
    TRY(stored_number(stored, "repairs", &d->repairs));
    TRY(stored_optional_number(stored, "refusals", &d->inexact_passes));
    TRY(stored_number(stored, "excess", &d->appraisal.excess));
    TRY(stored_number(stored, "pass_relative_gap", &d->appraisal.relative_gap));
    TRY(stored_number(stored, "effort", &d->appraisal.effort));
    if (d->problem->model_lp.cache)
        TRY(stored->loading ? archive_restore(archive_model_lp, d, stored->fields)
                            : archive_store(archive_model_lp, d, stored->fields));
    TRY(recovery_save_or_load(&d->recovery, stored));
    return distributed_cuts_save_or_load(&d->cuts, stored);
}

double dual_tolerance(const dual *d)
{
    return d->run->settings->gap * fmax(1, fabs(d->centre_value));
}

/* Steps can be short while the optimum is still some way off. Where the objective is smooth, an
 * error of `gap` in its value goes with one of about sqrt(gap) in the prices. */
double dual_least_distance(const dual *d)
{
    const double *best = d->run->result->price;
    return sqrt(d->run->settings->gap * fmax(1, sum_of_products(best, best, d->price_count)));
}

double dual_gain_ratio(const dual *d)
{
    return d->gain / d->predicted_gain;
}

double dual_first_step_length(const dual *d)
{
    return d->problem->typical_price > 0 ? d->problem->typical_price : d->trust_radius;
}

double dual_write_prices(dual *d)
{
    return point_write_prices(d->run, &d->smooth, d->point);
}

failure *dual_write_query(dual *d, bool exact)
{
    query *call = &d->run->workers.query;
    const on_demand_accuracy *on_demand = d->problem->oracle->on_demand;
    /* Errors do no harm while they are small beside what the model predicts. */
    double promise = fmin(d->predicted_gain, d->run->now.upper_bound - d->centre_value);
    exact |= promise <= dual_tolerance(d) && isfinite(promise);
    call->accuracy = exact ? 0 : promise / PROMISE_PER_ACCURACY;
    if (on_demand)
        on_demand->begin(call, d->centre_value, dual_tolerance(d));
    d->smooth_at_point = dual_write_prices(d);
    return point_check_smooth(d->run, d->smooth_at_point);
}

double dual_projected_slope(dual *d)
{
    for (int i = 0; i < d->price_count; i++) {
        double slope = d->recovery.quantity[i] - supply_at(&d->smooth, i, d->point[i]).quantity;
        const double *side = slope > 0 ? d->problem->upper : d->problem->lower;
        d->scratch[i] = side && side[i] == d->point[i] ? 0 : slope;
    }
    return sqrt(sum_of_products(d->scratch, d->scratch, d->price_count));
}

double dual_model_value(dual *d, const double *price)
{
    block_range own = distributed_cuts_own_groups(&d->cuts);
    pool_least_values(&d->cuts.pool, price, d->by_group);
    return reproducible_sum_of(d->cuts.holders, d->by_group + own.first, (size_t)own.count);
}

failure *dual_needs_prices(const decomposition *problem)
{
    if (problem->smooth.form != SMOOTH_OF_QUANTITY)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "this problem's masters are accpm, kelley and frank-wolfe");
}
