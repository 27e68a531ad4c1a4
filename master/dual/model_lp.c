#include "master/dual/model_lp.h"

#include "master/dual/bounds.h"

/* The LP is worth its time once the centre is within this many times the gap asked for. */
static const double NEAR_THE_END = 3;
enum { IDLE_ITERATIONS = 20 };
/* Beside the cuts of a huge penalty, centres can gain a little for ever. So a long run takes the
 * LP's optimum once in so many iterations. */
enum { LONG_RUN = 200, CREEP_INTERVAL = 16 };

/* After each centring in a row that fails, the next waits this many times as long. */
static const double WAIT = 4, LONGEST_WAIT = 64;

void model_lp_note_centring(dual *d, bool converged)
{
    d->failed_centrings = converged ? 0 : d->failed_centrings + 1;
    d->next_centring =
        converged ? 0 : d->run->now.iteration + fmin(pow(WAIT, d->failed_centrings), LONGEST_WAIT);
}

static bool replaces_centring(const dual *d)
{
    return d->problem->model_lp.only || d->run->now.iteration < d->next_centring;
}

static bool may_be_creeping(const dual *d)
{
    double iteration = d->run->now.iteration;
    return iteration > LONG_RUN + 2.0 * d->price_count && fmod(iteration, CREEP_INTERVAL) == 1;
}

static bool in_trouble(const dual *d)
{
    return may_be_creeping(d) || isinf(d->centre_value) || d->predicted_gain <= dual_tolerance(d) ||
           run_idle_iterations(d->run) > IDLE_ITERATIONS;
}

static bool near_the_end(const dual *d)
{
    return run_stopping_gap(d->run) <= NEAR_THE_END * d->run->settings->gap;
}

static failure *solve(dual *d, model_optimum *found)
{
    distributed_cuts *cuts = &d->cuts;
    found->groups = d->group_count;
    found->proximal_centre = d->proximal_centre;
    found->trust_radius = d->trust_radius;
    if (cuts->distributed)
        TRY(distributed_cuts_gather(cuts, (block_range){0, d->group_count}));
    failure *failed =
        d->problem->model_lp.solve(d->problem->model_lp.context,
                                   cuts->distributed ? &cuts->gathered : &cuts->pool.cuts, found);
    if (failed && failed->status == WALRAS_INFEASIBLE && isfinite(d->centre_value))
        failed->status = WALRAS_STALLED;
    return failed;
}

/* The run ends on the bound of the present cuts, so that the family can find it again. */
failure *model_lp_tighten(dual *d)
{
    if (!d->problem->model_lp.solve || isinf(d->centre_value))
        return NULL;
    if (!replaces_centring(d) && !in_trouble(d) && !near_the_end(d))
        return NULL;
    model_optimum found = {.bound = INFINITY};
    failure *failed = solve(d, &found);
    if (failed && failed->status != WALRAS_STALLED)
        return failed;
    failure_free(failed);
    progress *now = &d->run->now;
    now->upper_bound = fmax(found.bound + BOUND_ROUNDING * fabs(found.bound), now->lower_bound);
    now->estimate = NAN;
    now->gap = run_gap_between(d->run, now->lower_bound, now->upper_bound);
    return NULL;
}

bool model_lp_needs_all_cuts(const dual *d)
{
    return d->problem->model_lp.solve && near_the_end(d);
}

bool model_lp_is_due(const dual *d)
{
    return d->problem->model_lp.solve &&
           (replaces_centring(d) || (in_trouble(d) && fmod(d->run->now.iteration, 2) == 1));
}

failure *model_lp_move_point(dual *d, bool *unbounded)
{
    model_optimum found = {.price = d->point};
    TRY(solve(d, &found));
    *unbounded = isinf(found.bound);
    return NULL;
}
