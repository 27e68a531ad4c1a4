/* Outer approximation. The master prices the limits' tangents until the mix of the blocks' plans is
 * near the model bound; the simulators then run at that mix, and bring new tangents. */
#include "common/base/clock.h"
#include "master/driver/driver.h"
#include "master/driver/method.h"
#include "problems/couple/state.h"

/* The shares of the gap asked for that go to the auctions and to the margin. */
static const double AUCTION_SHARE = 0.5, MARGIN_SHARE = 0.25;
/* While the tangents still change, an auction ends at this share of the last forecast error. */
static const double FORECAST_ERROR_SHARE = 0.01;

/* A row's price is kept under a price limit, so that limits out of reach still leave a mix. It
 * starts at the first multiple of the cost scale, rises by the second, and ends at the third. But
 * first the price of one unit of some good may reach the fourth, since the cost scale is a guess;
 * and it goes on rising for as long as that lowers the violation. */
static const double FIRST_PRICE_LIMIT = 10, PRICE_LIMIT_RISE = 100, TOP_PRICE_LIMIT = 1e10,
                    TOP_PRICE = 1e13;
/* A simulation is no solution if its rounding is worth more than this share of the gap, or of 1e-6.
 */
static const double EXCESS_GAP_SHARE = 0.05, USUAL_GAP = 1e-6;

/* A run has stalled when these many auctions in a row have not narrowed the gap by a tenth, or
 * these many simulations, and two more per good, have not lowered the forecast error by a tenth. */
enum { AUCTION_PATIENCE = 8, SIMULATION_PATIENCE = 20 };
static const double MARKED_FALL = 0.9;

/* Points that differ by no more than this share of each good's size are one. */
static const double SAME_POINT = 1e-13, SAME_VIOLATION = 1e-6;

/* The method's state. A checkpoint has the outer state as it was before the step under way, which a
 * resumed run takes again with the answers in the journal. */
typedef struct stepper {
    couple_state *couple_state;
    record before_step, position; /* on rank 0: the sections "problem" and "master" */
} stepper;

static double asked(const couple_state *t, double cost)
{
    return t->settings->gap * fmax(1, fabs(cost));
}

/* Without a proof, the model bound says something only of the point where the rows are exact. */
static double cost_to_settle(const couple_state *t)
{
    return outer_has_doubts(t) ? t->outer.now.simulated_cost : t->outer.now.best_cost;
}

static double sufficient_bound(const couple_state *t)
{
    double cost = cost_to_settle(t);
    return isfinite(cost) ? cost - asked(t, cost) : INFINITY;
}

static bool bounds_cross(const couple_state *t)
{
    const outer_scalars *now = &t->outer.now;
    return !outer_has_doubts(t) &&
           now->model_bound - now->best_cost >
               fmax(t->settings->gap, USUAL_GAP) * fmax(1, fabs(now->best_cost));
}

/* -1 if the last simulation meets all. */
static int worst_limit(const couple_state *t)
{
    int worst = -1;
    for (int l = 0; l < (int)t->coupling.limits.count; l++)
        if (tangents_excess(t, l) > (worst < 0 ? 0 : tangents_excess(t, worst)))
            worst = l;
    return worst;
}

static void show_simulation(const couple_state *t, int worst)
{
    const double *values = t->outer.values.at + t->outer.values.count - t->coupling.limits.count;
    if (!t->settings->report || !t->coupling.simulators.count)
        return;
    if (worst < 0)
        notify(t->warnings, "simulation %d: cost %.12g, within the limits", outer_simulations(t),
               t->mix.cost);
    else
        notify(t->warnings, "simulation %d: cost %.12g, but %s is %.9g", outer_simulations(t),
               t->mix.cost, t->coupling.limits.at[worst].name, values[worst]);
}

static failure *simulate(couple_state *t)
{
    outer_scalars *now = &t->outer.now;
    TRY(simulation_run(t));
    bool shifted = tangents_reconcile(t);
    int worst = worst_limit(t);
    now->model_bound = shifted ? -INFINITY : now->model_bound;
    now->stuck = t->mix.broken && !shifted;
    double negligible =
        EXCESS_GAP_SHARE * fmax(t->settings->gap, USUAL_GAP) * fmax(1, fabs(t->mix.cost));
    now->simulated_cost =
        worst < 0 && tangents_excess_value(t) <= negligible ? t->mix.cost : INFINITY;
    now->open_gap = INFINITY;
    now->idle_auctions = 0;
    show_simulation(t, worst);
    return outer_keep_if_best(t);
}

static bool at_last_simulation(const couple_state *t, double tolerance)
{
    const double *last = t->outer.points.at + t->outer.points.count - t->mix.total.count;
    bool same = true;
    for (size_t i = 0; i < t->mix.total.count; i++)
        same &= fabs(t->mix.total.at[i] - last[i]) <= tolerance * t->outer.sizes.at[i];
    return same;
}

static failure *first_simulation(couple_state *t)
{
    outer_scalars *now = &t->outer.now;
    TRY(mix_first_plans(t));
    TRY(simulate(t));
    now->cost_scale = fmax(1, fabs(t->mix.cost));
    double sizes = 0;
    for (size_t i = 0; i < t->outer.sizes.count; i++)
        sizes += t->outer.sizes.at[i];
    now->cost_scale = fmax(now->cost_scale, sizes);
    now->price_limit = FIRST_PRICE_LIMIT * now->cost_scale;
    return NULL;
}

static void measure_forecast_error(couple_state *t)
{
    outer_scalars *now = &t->outer.now;
    if (isnan(now->forecast) || isinf(t->mix.value))
        return;
    now->forecast_error = fmin(1, fabs(t->mix.value - now->forecast) / fmax(1, fabs(t->mix.value)));
    now->forecast = NAN;
    if (now->forecast_error < MARKED_FALL * now->least_error) {
        now->least_error = now->forecast_error;
        now->least_error_at = outer_simulations(t);
    }
}

static bool out_of_time(const couple_state *t)
{
    return t->outer.now.passes >= t->settings->max_iterations ||
           clock_seconds() >= t->settings->deadline;
}

static failure *call_prices(couple_state *t, double gap, walras_status *status)
{
    outer_scalars *now = &t->outer.now;
    double open = t->mix.value - now->model_bound;
    walras_status ended = WALRAS_OK;
    now->idle_auctions = open < MARKED_FALL * now->open_gap ? 0 : now->idle_auctions + 1;
    now->open_gap = open;
    TRY(auction_run(t, (auction_goal){gap, sufficient_bound(t)}, &ended));
    if (ended == WALRAS_STALLED)
        now->idle_auctions = AUCTION_PATIENCE;
    if (ended == WALRAS_LIMIT || ended == WALRAS_INTERRUPTED)
        *status = ended;
    return NULL;
}

/* The mix is as good as the rows allow. */
static failure *try_mix(couple_state *t, walras_status *status)
{
    outer_scalars *now = &t->outer.now;
    if (t->mix.broken && isinf(now->best_cost) &&
        (!outer_has_doubts(t) || now->stuck > 0 || at_last_simulation(t, SAME_VIOLATION)))
        return endings_infeasible(t);
    if ((isinf(now->simulated_cost) || t->mix.cost >= now->simulated_cost) &&
        at_last_simulation(t, SAME_POINT))
        *status = WALRAS_STALLED;
    if (outer_simulations(t) - now->least_error_at >
        SIMULATION_PATIENCE + 2 * goods_count(&t->coupling))
        *status = WALRAS_STALLED;
    if (*status != WALRAS_OK)
        return NULL;
    now->forecast = t->mix.value;
    return simulate(t);
}

static bool price_limit_may_rise(const couple_state *t)
{
    const outer_scalars *now = &t->outer.now;
    double top = TOP_PRICE_LIMIT * now->cost_scale;
    for (size_t i = 0; i < t->outer.sizes.count; i++)
        top = fmax(top, TOP_PRICE * t->outer.sizes.at[i]);
    return now->price_limit < top || t->mix.violation < (1 - SAME_VIOLATION) * now->violation;
}

static failure *take_step(couple_state *t, walras_status *status)
{
    outer_scalars *now = &t->outer.now;
    if (now->passes == 0)
        return auction_run(t, (auction_goal){0, INFINITY}, &(walras_status){0});
    if (outer_simulations(t) == 0)
        return first_simulation(t);

    TRY(tangents_list_rows(t));
    TRY(mix_find(t, MARGIN_SHARE * t->settings->gap));
    measure_forecast_error(t);
    double gap = fmax(AUCTION_SHARE * t->settings->gap, FORECAST_ERROR_SHARE * now->forecast_error);
    if (!t->coupling.simulators.count && !t->mix.broken)
        gap = AUCTION_SHARE * t->settings->gap;
    bool open = t->mix.value - now->model_bound > gap * fmax(1, fabs(t->mix.value));
    if (isfinite(t->mix.value) && open && now->idle_auctions < AUCTION_PATIENCE) {
        *status = out_of_time(t) ? WALRAS_LIMIT : WALRAS_OK;
        return *status == WALRAS_OK ? call_prices(t, gap, status) : NULL;
    }
    if (t->mix.broken && price_limit_may_rise(t)) {
        now->violation = t->mix.violation;
        now->price_limit *= PRICE_LIMIT_RISE;
        now->open_gap = INFINITY;
        now->idle_auctions = 0;
        return NULL;
    }
    return isinf(t->mix.value) ? endings_unbounded(t) : try_mix(t, status);
}

/* Of a master's section, `resume` reads only these figures. */
static failure *describe_position(const couple_state *t, record *to)
{
    int groups = (int)t->coupling.blocks.count, stored = 0;
    double *iterations = NULL;
    to->count = 0;
    RECORD_PUT(to, "groups", &groups, 1);
    RECORD_PUT(to, "stored_groups", &stored, 1);
    RECORD_ADD(to, "iteration", iterations, t->outer.now.passes);
    for (int k = 0; k < t->outer.now.passes; k++)
        iterations[k] = k + 1;
    return NULL;
}

/* Only simulators need the clock here, since an auction watches it itself. */
static failure *give_verdict(stepper *s, walras_status reached, walras_status *status)
{
    const couple_state *t = s->couple_state;
    TRY(outer_pack(t, &s->before_step));
    if (bounds_cross(t))
        return failure_new(WALRAS_STALLED, "rounding has put the bound above the cost");
    if (t->outer.now.model_bound >= sufficient_bound(t))
        *status = WALRAS_OPTIMAL;
    else if (reached != WALRAS_LIMIT || (t->coupling.simulators.count && t->outer.now.passes > 0))
        *status = reached;
    return NULL;
}

/* Without simulators a simulation is free, so a run that ends early still gets the best of its
 * plans. */
static failure *salvage(couple_state *t)
{
    if (t->coupling.simulators.count || !outer_simulations(t))
        return NULL;
    TRY(tangents_list_rows(t));
    TRY(mix_find(t, 0));
    return t->mix.broken ? NULL : simulate(t);
}

static failure *report(couple_state *t)
{
    outcome *result = t->result;
    result->last = (progress){
        .lower_bound = -INFINITY, .upper_bound = INFINITY, .gap = INFINITY, .relative_gap = NAN};
    if (t->outer.history.count)
        history_update_last(t, -INFINITY);
    for (size_t pass = 0; pass < t->outer.history.count / HISTORY; pass++)
        APPEND(result->history, result->last = history_row(t, pass));
    result->groups = (int)t->coupling.blocks.count;
    result->centre_steps = (int)t->outer.now.centre_steps;
    result->kelley_steps = (int)t->outer.now.kelley_steps;
    if (result->status == WALRAS_OPTIMAL && outer_has_doubts(t))
        result->stop = STOP_ESTIMATE;
    if (result->status == WALRAS_LIMIT)
        result->stop =
            t->outer.now.passes >= t->settings->max_iterations ? STOP_ITERATIONS : STOP_TIME;
    result->solved = isfinite(t->outer.now.best_cost);
    return NULL;
}

/* A stall or a signal ends the run with what it has. */
static failure *note_ending(outcome *result, failure *failed)
{
    if (!failed || (failed->status != WALRAS_INTERRUPTED && failed->status != WALRAS_STALLED))
        return failed;
    if (failed->status == WALRAS_INTERRUPTED)
        result->status = WALRAS_INTERRUPTED;
    else if (result->status == WALRAS_OK)
        outcome_stall(result, "%s", failed->message);
    failure_free(failed);
    return NULL;
}

static failure *conclude(couple_state *t, failure *failed)
{
    outcome *result = t->result;
    outer_scalars *now = &t->outer.now;
    TRY(note_ending(result, failed));
    if (result->status == WALRAS_OPTIMAL)
        return NULL;
    TRY(note_ending(result, salvage(t)));
    if (bounds_cross(t)) {
        now->model_bound = -INFINITY;
        for (size_t at = 0; at < t->outer.history.count; at += HISTORY)
            t->outer.history.at[at + HISTORY_BOUND] = -INFINITY;
    }
    if (result->status != WALRAS_STALLED)
        return NULL;
    if (now->model_bound < sufficient_bound(t))
        TRY(note_ending(result, endings_joint_lp(t)));
    if (now->model_bound >= sufficient_bound(t))
        result->status = WALRAS_OPTIMAL;
    return NULL;
}

/* On rank 0: lets the other ranks return from `follow`. */
static failure *dismiss(couple_state *t, failure *failed)
{
    t->order.count = 0;
    return failure_first(failed, outer_broadcast_request(t));
}

/* Rank 0 hears of every failure here too, and says what comes next. */
static void follow(couple_state *t)
{
    for (;;) {
        failure *failed = outer_broadcast_request(t);
        if (!failed && !t->order.count)
            return;
        if (!failed)
            failed = record_count(&t->order, "probes") ? simulation_serve(t) : auction_serve(t);
        failure_free(failed);
    }
}

/* Collective: gives every rank the status and the failure of rank 0. */
static failure *share_verdict(const comm *all, failure *failed, walras_status *status)
{
    double news = *status;
    comm_copy(all, 0, &news, 1);
    *status = (walras_status)news;
    return comm_agree(all, failed);
}

static failure *judge(void *state, walras_status reached, walras_status *status)
{
    stepper *s = state;
    const comm *all = s->couple_state->coupling.comm;
    return share_verdict(all, all->rank == 0 ? give_verdict(s, reached, status) : NULL, status);
}

static failure *step(void *state, int last, progress *shown, walras_status *status)
{
    (void)last;
    (void)shown;
    couple_state *t = ((stepper *)state)->couple_state;
    const comm *all = t->coupling.comm;
    if (all->rank > 0)
        follow(t);
    return share_verdict(all, all->rank == 0 ? dismiss(t, take_step(t, status)) : NULL, status);
}

static failure *finish(void *state, failure *failed)
{
    couple_state *t = ((stepper *)state)->couple_state;
    const comm *all = t->coupling.comm;
    if (all->rank == 0) {
        failed = dismiss(t, conclude(t, failed));
        failed = failure_first(failed, report(t));
    } else {
        failure_free(failed); /* Rank 0 has the same one. */
        failed = NULL;
        follow(t);
    }
    outcome_share_ending(t->result, all);
    return comm_agree(all, failed);
}

static failure *pack(void *state, packed_sections *sections)
{
    stepper *s = state;
    *sections = (packed_sections){&s->before_step, &s->position};
    return describe_position(s->couple_state, &s->position);
}

/* A run that had no folder has held its answers in memory so far. */
static failure *keep_journal(void *state)
{
    couple_state *t = ((stepper *)state)->couple_state;
    coupling *c = &t->coupling;
    if (c->journal.file)
        return NULL;
    return journal_start(&c->journal, c->comm, t->settings->checkpoints.folder, false);
}

failure *steps_solve(couple_state *t)
{
    static const master_method METHOD = {.name = "couple",
                                         .step = step,
                                         .judge = judge,
                                         .pack = pack,
                                         .finish = finish,
                                         .keep_journal = keep_journal};
    const comm *all = t->coupling.comm;
    const checkpoint_plan *plan = &t->settings->checkpoints;
    if (comm_any(all, all->rank == 0 && plan->folder && !plan->only_if_interrupted))
        TRY(journal_start(&t->coupling.journal, all, plan->folder, t->resumed));

    /* The other ranks heed a signal only while they serve a request. */
    settings between_steps = *t->settings;
    if (all->rank > 0)
        between_steps.interrupt = NULL;
    stepper s = {.couple_state = t};
    t->result->method = t->settings->method->name;
    failure *failed = driver_solve_outer(all, &METHOD, &s, &between_steps, t->result);
    record_free(&s.before_step);
    record_free(&s.position);
    if (failed && failed->status == WALRAS_SYSTEM_ERROR && plan->folder && !t->result->unsaved &&
        all->rank == 0)
        notify(t->warnings, "the answers so far are kept; to continue, run: walras resume %s",
               plan->folder);
    return failed;
}
