#include "master/dual/pass.h"

#include "common/base/sum.h"
#include "master/dual/bounds.h"
#include "master/dual/consistency.h"
#include "master/dual/model_lp.h"

/* A run stalls after so many iterations without progress. A pass with few groups reveals little
 * about each price, so such a run gets more. */
enum { PATIENCE = 200, PATIENCE_PER_PRICE = 2, MOST_EXTRA_PATIENCE = 2000 };

/* Asks the groups again while their estimates leave it open whether the prices gain. */
static failure *tighten_estimates(dual *d, const on_demand_accuracy *on_demand)
{
    const answers *said = &d->run->workers.answers;
    for (;;) {
        int inexact = 0;
        for (int g = 0; g < d->group_count; g++)
            inexact += said->excess[g] > 0;
        double gain = sum_of(said->value, d->group_count) - d->smooth_at_point - d->centre_value;
        if (!inexact || !(gain > 0))
            return NULL;
        on_demand->tighten(&d->run->workers.query, gain, inexact);
        TRY(run_ask(d->run, &(request){.kind = REQUEST_EVALUATE}));
    }
}

static failure *add_to_pool(dual *d)
{
    const decomposition *problem = d->problem;
    pool *kept = &d->cuts.pool;
    int pass = (int)d->run->now.iteration;
    if (!d->keeps_model)
        cuts_clear(&kept->cuts);
    if (problem->first_cuts && pass == 0 && d->keeps_model) {
        TRY(pool_add(kept, problem->first_cuts, -1));
        if (d->cuts.distributed)
            TRY(pool_keep_groups(kept, distributed_cuts_own_groups(&d->cuts)));
    }
    return pool_add(kept, &d->run->workers.answers.cuts, recovery_label(&d->recovery));
}

/* Collective over the holders. Scales the query's prices to the edge of the domain, where they give
 * a bound. The point stays, since the next centring does better from there. */
static void scale_query_to_edge(dual *d)
{
    const worker_pool *workers = &d->run->workers;
    double gauge = d->problem->oracle->gauge(&workers->answers.cuts, workers->query.price);
    comm_max(d->cuts.holders, &gauge, 1);
    if (d->cuts.holders->rank > 0)
        return;
    double factor = gauge > 0 ? 1 / gauge : 1;
    for (int i = 0; i < d->price_count; i++)
        d->scratch[i] = d->point[i] * factor;
    point_clamp(d->problem, d->scratch);
    d->smooth_at_point = point_write_prices(d->run, &d->smooth, d->scratch);
}

static failure *add_cuts_on_holders(dual *d)
{
    progress *now = &d->run->now;
    const task_input inputs[] = {TASK_INPUT(now, 1), TASK_INPUT(&d->centre_value, 1),
                                 TASK_INPUT(&d->smooth_at_centre, 1)};
    TRY(distributed_cuts_share(&d->cuts, inputs, COUNT_OF(inputs)));
    TRY(comm_agree(d->cuts.holders, add_to_pool(d)));
    if (d->problem->oracle->gauge)
        scale_query_to_edge(d);
    TRY(consistency_lower_centre_value(d));
    now->cuts = cuts_count(&d->cuts.pool.cuts);
    comm_sum(d->cuts.holders, &now->cuts, 1);
    if (d->keeps_model && now->iteration > 0)
        return NULL;
    /* With one cut each, the groups' answers are a solution as they stand. */
    pool_weigh(&d->cuts.pool, &(model){0});
    return recovery_weigh(&d->recovery, &d->cuts);
}

failure *pass_add_cuts(dual *d)
{
    TRY(consistency_check(d));
    TRY(recovery_note_pass(&d->recovery));
    TRY(distributed_cuts_summon(&d->cuts, TASK_ADD_CUTS));
    return add_cuts_on_holders(d);
}

static void keep_solution_if_better(dual *d)
{
    const master_run *run = d->run;
    bounds_appraise_solution(d, 0);
    /* The first prices are not the marginal costs of any solution. */
    if (run->now.iteration == 0)
        d->appraisal.relative_gap = NAN;
    double cost = bounds_cost_of_solution(d);
    bool close_enough =
        run->settings->gap_is_relative && d->appraisal.relative_gap <= run->settings->gap;
    if (close_enough || cost < run->now.upper_bound)
        bounds_keep_solution(d, cost);
}

failure *pass_absorb(dual *d, double least_gain)
{
    if (d->problem->oracle->on_demand)
        TRY(tighten_estimates(d, d->problem->oracle->on_demand));
    TRY(pass_add_cuts(d));
    bool exact = sum_of(d->run->workers.answers.excess, d->group_count) == 0;
    bounds_take_values(d, d->smooth_at_point, exact, least_gain);
    if (dual_of_quantity(d))
        keep_solution_if_better(d);
    TRY(bounds_conclude_pass(d));
    return model_lp_tighten(d);
}

void pass_note_gain(dual *d, double divisor)
{
    if (d->gain > dual_tolerance(d) / divisor && !dual_of_quantity(d))
        run_note_progress(d->run);
}

method_standing pass_standing(const void *state)
{
    const dual *d = state;
    double extra = fmin(PATIENCE_PER_PRICE * (double)d->price_count, MOST_EXTRA_PATIENCE);
    return (method_standing){.patience = PATIENCE + (d->cuts.by_block ? 0 : extra),
                             .inexact_passes = d->inexact_passes};
}

failure *pass_update_outcome(void *state)
{
    dual *d = state;
    return recovery_update_outcome(&d->recovery, &d->cuts);
}

failure *pass_serve(void *state, int task)
{
    dual *d = state;
    return task == TASK_ADD_CUTS ? add_cuts_on_holders(d) : distributed_cuts_serve(&d->cuts, task);
}
