/* Refinement, for oracles that keep a solution of their own and improve it in rounds between two
 * exact passes.
 *
 * In a round each group proposes a change to its solution. The master takes all changes in full
 * where that lowers the cost enough, and otherwise a share of each. The new prices are the marginal
 * costs of the result. All work is on the prices that moved. */
#include "common/base/sum.h"
#include "master/centre/supply.h"
#include "master/dual/bounds.h"
#include "master/dual/pass.h"
#include "master/methods/refinement/capacities.h"
#include "master/methods/refinement/step_shares.h"

/* Groups enter in stages, so that later blocks avoid what earlier ones have crowded. */
enum { ENTRY_STAGES = 8 };
/* A few sweeps after a warm entry cost less than the pass that they save. */
enum { ENTRY_SWEEPS = 10 };

/* Rounds end when the groups can save only this share of the last gap without a new pass, ... */
static const double EXCESS_LEFT = 0.03;
/* ... or this share of the gap that was asked for, ... */
static const double TARGET_LEFT = 0.2;
/* ... or after this many sweeps over everything that they can change. */
enum { MOST_SWEEPS = 100 };

/* The full changes are taken if they gain this share of what the old prices promised. */
static const double ENOUGH_GAIN = 0.1;
/* Otherwise each group gets a share of its change. Finding the shares by a centring takes time in
 * the square of the groups, so beyond this many the groups take turns. */
enum { MOST_CENTRED = 16, MOST_HALVINGS = 30 };

/* Iterations without progress until the run has stalled. Multipliers take longer to settle. */
enum { PATIENCE = 40, PATIENCE_WITH_CAPACITIES = 200 };

typedef struct refinement {
    dual dual;
    capacities capacities; /* if the problem has them */
    round_step step;
    step_shares shares;
    marks touched;
    double damping; /* over all prices: where each price's own starts after a pass */
} refinement;

static bool claims(const decomposition *d)
{
    return d->oracle->refine;
}

static failure *accepts(const decomposition *d)
{
    if (d->smooth.form == SMOOTH_OF_QUANTITY && !d->oracle->on_demand && !d->oracle->gauge &&
        !d->model_lp.solve)
        return NULL;
    return failure_new(
        WALRAS_BAD_INPUT,
        "refinement needs smooth costs and exact values, and takes no LP of the model");
}

static void take_in_full(refinement *r)
{
    for (int g = 0; g < r->dual.group_count; g++)
        r->step.share[g] = 1;
}

static failure *create(void *state, master_run *run)
{
    refinement *r = state;
    dual *d = &r->dual;
    TRY(dual_create(d, run, false));
    NEW(&d->memory, r->step.share, d->group_count);
    NEW(&d->memory, r->step.moved, d->price_count);
    NEW(&d->memory, r->step.change, d->price_count);
    TRY(marks_create(&r->touched, &d->memory, d->price_count));
    take_in_full(r);
    r->damping = 1;
    if (d->problem->capacities)
        TRY(capacities_create(&r->capacities, d));
    return step_shares_create(&r->shares, d);
}

static void destroy(void *state)
{
    refinement *r = state;
    step_shares_free(&r->shares);
    dual_free(&r->dual);
}

/* If the smooth term is no number, the next pass reports that. So a round ignores the failure. */
static void write_round_query(dual *d)
{
    failure_free(dual_write_query(d, false));
}

static void add_up_changes(refinement *r)
{
    const worker_pool *workers = &r->dual.run->workers;
    const cut_list *changes = &workers->answers.cuts;
    round_step *step = &r->step;
    for (size_t e = 0; e < changes->index.count; e++) {
        marks_add(&r->touched, changes->index.at[e]);
        step->change[changes->index.at[e]] = 0;
    }
    step->moved_count = marks_drain(&r->touched, step->moved);
    step->constant = 0;
    for (int j = 0; j < cuts_count(changes); j++) {
        const cut *c = &changes->cuts.at[j];
        cut_add_to(changes, j, step->share[c->group], step->change);
        step->constant += step->share[c->group] * c->constant;
    }
    double promise = step->constant;
    for (int k = 0; k < step->moved_count; k++)
        promise += workers->query.price[step->moved[k]] * step->change[step->moved[k]];
    step->promise = promise;
}

/* Writes the prices after the step into the query, and returns the change in cost. */
static double quote(dual *d, const round_step *step)
{
    query *call = &d->run->workers.query;
    double cost_change = step->constant;
    for (int k = 0; k < step->moved_count; k++) {
        int i = step->moved[k];
        double change = step->change[i], quantity = d->point[i] + change;
        supply s = supply_at(&d->smooth, i, quantity);
        /* Near the optimum a difference of two costs is all rounding; the trapezoid rule is not. */
        bool small = fabs(change) < 0.01 * fabs(quantity);
        cost_change += small ? change * (call->price[i] + s.price) / 2
                             : s.cost - supply_at(&d->smooth, i, d->point[i]).cost;
        call->price[i] = s.price;
        call->quantity[i] = quantity;
        call->slope[i] = s.curvature;
    }
    return cost_change;
}

static void accept(dual *d, const round_step *step)
{
    query *call = &d->run->workers.query;
    for (int k = 0; k < step->moved_count; k++)
        d->point[step->moved[k]] = call->quantity[step->moved[k]];
    call->changed = step->moved;
    call->changed_count = step->moved_count;
}

/* Measures how much more the changes bend the cost together than each group expected of its own. */
static void adapt_damping(refinement *r)
{
    const cut_list *changes = &r->dual.run->workers.answers.cuts;
    const query *call = &r->dual.run->workers.query;
    const round_step *step = &r->step;
    double together = 0, apart = 0, *squares = r->dual.scratch;
    for (int k = 0; k < step->moved_count; k++)
        squares[step->moved[k]] = 0;
    for (size_t e = 0; e < changes->index.count; e++)
        squares[changes->index.at[e]] += changes->value.at[e] * changes->value.at[e];
    for (int k = 0; k < step->moved_count; k++) {
        int i = step->moved[k];
        double square = step->change[i] * step->change[i];
        double now = square > squares[i] && squares[i] > 0 ? square / squares[i] : 1;
        call->damping[i] = (call->damping[i] + now) / 2;
        together += call->slope[i] * square;
        apart += call->slope[i] * squares[i];
    }
    r->damping = sqrt(r->damping * (apart > 0 ? fmax(1, together / apart) : 1));
}

/* Leaves the step added up and quoted at the shares that it chooses. */
static failure *choose_shares(refinement *r)
{
    dual *d = &r->dual;
    round_step *step = &r->step;
    bool many = d->group_count > MOST_CENTRED;
    if (many)
        step_shares_in_turn(&r->shares, d, step);
    else
        TRY(step_shares_at_centre(&r->shares, d, step));
    for (int halvings = 0;; halvings++) {
        for (const int *i = step->moved; i < step->moved + step->moved_count; i++)
            d->run->workers.query.price[*i] = supply_at(&d->smooth, *i, d->point[*i]).price;
        add_up_changes(r);
        if (quote(d, step) <= 0 || !many || halvings == MOST_HALVINGS)
            return NULL;
        for (int g = 0; g < d->group_count; g++)
            step->share[g] /= 2;
    }
}

static failure *take_round(refinement *r)
{
    dual *d = &r->dual;
    TRY(run_ask(d->run, &(request){.kind = REQUEST_REFINE, .share = r->step.share}));
    take_in_full(r);
    add_up_changes(r);
    if (d->group_count > 1)
        adapt_damping(r);
    if (quote(d, &r->step) > ENOUGH_GAIN * r->step.promise && r->step.promise < 0)
        TRY(choose_shares(r));
    accept(d, &r->step);
    d->run->now.rounds++;
    return NULL;
}

static void begin_rounds(refinement *r, double excess)
{
    dual *d = &r->dual;
    query *call = &d->run->workers.query;
    write_round_query(d);
    take_in_full(r);
    call->excess = excess;
    for (int i = 0; i < d->price_count; i++)
        call->damping[i] = r->damping;
}

/* What the groups together could still save, and the effort of a sweep. */
typedef struct work_left {
    double excess, effort;
} work_left;

static work_left last_answered(const dual *d)
{
    const answers *said = &d->run->workers.answers;
    work_left left = {0, 0};
    for (int g = 0; g < d->group_count; g++) {
        left.effort += said->effort[g];
        left.excess += said->excess[g];
    }
    return left;
}

/* Where there are many groups, a sweep is cut into slices, and they answer after each. The prices
 * then move before their changes pile up. */
static failure *take_rounds(refinement *r, double effort, double enough, int most_sweeps)
{
    query *call = &r->dual.run->workers.query;
    int groups = r->dual.group_count, slices = (int)ceil(sqrt(groups / 2.0));
    work_left left = {INFINITY, effort};
    call->sliced = slices > 1;
    for (int k = 0; k < most_sweeps * slices && left.excess > enough; k++) {
        call->effort = left.effort / (groups * slices);
        TRY(take_round(r));
        left = last_answered(&r->dual);
    }
    return NULL;
}

/* Groups that enter with what they learnt in an earlier run need no pass to begin refining. */
static failure *refine_entered(refinement *r)
{
    dual *d = &r->dual;
    query *call = &d->run->workers.query;
    double effort = last_answered(d).effort;
    if (effort == 0)
        return NULL;
    begin_rounds(r, 0);
    double cost = sum_of_products(call->price, d->point, d->price_count);
    return take_rounds(r, effort, TARGET_LEFT * d->run->settings->gap * cost, ENTRY_SWEEPS);
}

static failure *start(void *state)
{
    refinement *r = state;
    dual *d = &r->dual;
    const cut_list *entered = &d->run->workers.answers.cuts;
    double *quantity = d->scratch;
    /* A start is a guess at the final quantities: it sets the prices for what has yet to enter. */
    int stages = d->problem->start ? 1 : ENTRY_STAGES;
    dual_start(d);
    ZERO(quantity, d->price_count);
    for (int stage = 0; stage < stages; stage++) {
        write_round_query(d);
        TRY(run_ask(d->run, &(request){.kind = REQUEST_ENTER, .stage = stage, .stages = stages}));
        for (int j = 0; j < cuts_count(entered); j++)
            cut_add_to(entered, j, 1, quantity);
        COPY(d->point, quantity, d->price_count);
    }
    return d->problem->capacities ? NULL : refine_entered(r);
}

static failure *next_point(void *state)
{
    refinement *r = state;
    dual *d = &r->dual;
    if (d->problem->capacities)
        capacities_adapt(&r->capacities);
    COPY(d->point, d->recovery.quantity, d->price_count);
    begin_rounds(r, d->appraisal.excess);
    double gap_left = d->run->settings->gap / run_stopping_gap(d->run);
    double enough =
        fmax(EXCESS_LEFT, fmin(TARGET_LEFT * gap_left, TARGET_LEFT)) * d->appraisal.excess;
    return take_rounds(r, d->appraisal.effort, enough, MOST_SWEEPS);
}

/* The groups learn with the pass what share of their last changes was taken. */
static failure *write_query(void *state, request *evaluation)
{
    refinement *r = state;
    evaluation->share = r->step.share;
    return dual_write_query(&r->dual, false);
}

/* The groups hold only their latest solution, which is no dearer than the last but for rounding. */
static failure *absorb(void *state)
{
    refinement *r = state;
    dual *d = &r->dual;
    TRY(pass_add_cuts(d));
    if (d->problem->capacities) {
        capacity_terms terms = capacities_appraise(&r->capacities);
        bounds_take_values(d, terms.profit, true, 0);
        bounds_appraise_solution(d, terms.slack);
        bounds_keep_solution(d, d->recovery.constant + terms.cost);
    } else {
        bounds_take_values(d, d->smooth_at_point, true, 0);
        bounds_appraise_solution(d, 0);
        bounds_keep_solution(d, bounds_cost_of_solution(d));
    }
    return bounds_conclude_pass(d);
}

static method_standing standing(const void *state)
{
    const dual *d = &((const refinement *)state)->dual;
    return (method_standing){.patience =
                                 d->problem->capacities ? PATIENCE_WITH_CAPACITIES : PATIENCE,
                             .lacks_solution = !isfinite(d->run->now.upper_bound)};
}

static failure *save_or_load(void *state, stored_state *stored)
{
    refinement *r = state;
    TRY(stored_number(stored, "crowding", &r->damping));
    TRY(dual_save_or_load(&r->dual, stored));
    return r->dual.problem->capacities ? capacities_save_or_load(&r->capacities, stored) : NULL;
}

const master_method refinement_method = {.name = "refinement",
                                         .state_size = sizeof(refinement),
                                         .claims = claims,
                                         .accepts = accepts,
                                         .create = create,
                                         .destroy = destroy,
                                         .start = start,
                                         .next_point = next_point,
                                         .write_query = write_query,
                                         .absorb = absorb,
                                         .standing = standing,
                                         .update_outcome = pass_update_outcome,
                                         .save_or_load = save_or_load};
