/* Rounds between two exact passes, for oracles that refine a solution of their own.
 *
 * In a round each group proposes a change to its solution. The solution before and the solution
 * after are two valid cuts, and the master weighs them: it takes all changes in full where that
 * lowers the cost enough, and otherwise centres on them under a heavy hat cut. The new prices are
 * the marginal costs of the result. All work is on the prices that moved. */
#include "master/state.h"

#include "master/centre.h"
#include "master/supply.h"

#include <math.h>

/* Groups enter in stages, so that later blocks avoid what earlier ones have crowded. */
enum { ENTRY_STAGES = 8 };

/* Rounds end when the groups can save only this share of the last gap without a new pass, ... */
static const double EXCESS_LEFT = 0.03;
/* ... or this share of the gap that was asked for, ... */
static const double TARGET_LEFT = 0.2;
/* ... or after this many sweeps over everything that they can change. */
enum { MOST_SWEEPS = 100 };

/* The full changes are taken if they gain this share of what the old prices promised. */
static const double ENOUGH_GAIN = 0.1;
/* Otherwise the centre is sought this close to the optimum, as a share of that promise. */
static const double WEIGHING_DEPTH = 1e-3;

typedef struct round_total {
    int moved; /* how many prices; master.moving lists them, and master.scratch their change */
    double constant; /* the change in the cuts' constants */
    double promise;  /* the change in cost at the old prices; negative */
} round_total;

static round_total add_up_changes(master *m)
{
    const cut_list *changes = &m->crew.answers.cuts;
    round_total r = {0};
    for (size_t e = 0; e < changes->index.count; e++) {
        marks_add(&m->moved, changes->index.at[e]);
        m->scratch[changes->index.at[e]] = 0;
    }
    r.moved = marks_drain(&m->moved, m->moving);
    for (int j = 0; j < cuts_count(changes); j++) {
        const cut *c = &changes->cuts.at[j];
        cut_add_to(changes, j, m->share[c->group], m->scratch);
        r.constant += m->share[c->group] * c->constant;
    }
    r.promise = r.constant;
    for (int k = 0; k < r.moved; k++)
        r.promise += m->crew.market.price[m->moving[k]] * m->scratch[m->moving[k]];
    return r;
}

/* Quotes the prices after the changes, and returns the change in cost. */
static double quote(master *m, const round_total *r)
{
    market *call = &m->crew.market;
    double change = r->constant;
    for (int k = 0; k < r->moved; k++) {
        int i = m->moving[k];
        double step = m->scratch[i], quantity = m->argument[i] + step;
        supply s = supply_at(&m->problem->smooth, i, quantity);
        /* Near the optimum a difference of two costs is all rounding; the trapezoid rule is not. */
        bool small = fabs(step) < 0.01 * fabs(quantity);
        change += small ? step * (call->price[i] + s.price) / 2
                        : s.cost - supply_at(&m->problem->smooth, i, m->argument[i]).cost;
        call->price[i] = s.price;
        call->quantity[i] = quantity;
        call->slope[i] = s.curvature;
    }
    return change;
}

static void accept(master *m, const round_total *r)
{
    for (int k = 0; k < r->moved; k++)
        m->argument[m->moving[k]] = m->crew.market.quantity[m->moving[k]];
    m->crew.market.changed = m->moving;
    m->crew.market.changed_count = r->moved;
}

/* How much more the changes bend the cost together than each group expected of its own. */
static double measure_crowding(const master *m, const round_total *r)
{
    const cut_list *changes = &m->crew.answers.cuts;
    const double *slope = m->crew.market.slope;
    double together = 0, apart = 0;
    for (int k = 0; k < r->moved; k++)
        together += slope[m->moving[k]] * m->scratch[m->moving[k]] * m->scratch[m->moving[k]];
    for (size_t e = 0; e < changes->index.count; e++)
        apart += slope[changes->index.at[e]] * changes->value.at[e] * changes->value.at[e];
    return apart > 0 ? fmax(1, together / apart) : 1;
}

/* Each group's "stay" and "change" as a model, on top of the present quantities. */
static failure *model_changes(master *m, const round_total *r)
{
    const cut_list *changes = &m->crew.answers.cuts;
    cut_list *both = &m->pool.spare;
    for (int j = 0; j < cuts_count(changes); j++) {
        TRY(cuts_add(both, (cut){.group = changes->cuts.at[j].group, .weight = 1}, NULL, NULL));
        TRY(cuts_copy(both, changes, j));
    }
    model_reset(&m->model, m->moving, r->moved);
    TRY(model_add(&m->model, both, NULL, false));
    cuts_clear(both);
    for (int k = 0; k < r->moved; k++)
        m->model.base[k] = m->quantity[m->moving[k]] = m->argument[m->moving[k]];
    return NULL;
}

static failure *weigh(master *m, const round_total *r)
{
    TRY(model_changes(m, r));
    centre_goal goal = {.smooth = m->problem->smooth,
                        .depth = WEIGHING_DEPTH * -r->promise,
                        .form = m->settings->dense_form};
    centre_result centre = {0};
    TRY(centre_find(&m->model, &goal, m->quantity, &centre));
    m->run.now.newton_steps += centre.newton_steps;

    for (size_t b = 0; b < m->model.bundles.count; b++) {
        int change = m->model.bundles.at[b].first_cut + 1;
        int group = m->crew.answers.cuts.cuts.at[m->model.source.at[change] / 2].group;
        /* A share just short of 1 would leave dust on the options that the group gave up. */
        double share = m->model.weight.at[change];
        m->share[group] = share > 0.9 ? 1 : share < 0.01 ? 0 : share;
    }
    return NULL;
}

static void take_in_full(master *m)
{
    for (int g = 0; g < m->crew.group_count; g++)
        m->share[g] = 1;
}

static failure *play_round(master *m)
{
    TRY(master_ask(m, &(order){.kind = ORDER_REFINE, .share = m->share}));
    take_in_full(m);
    round_total r = add_up_changes(m);
    m->run.crowding = sqrt(m->run.crowding * measure_crowding(m, &r));
    if (quote(m, &r) > ENOUGH_GAIN * r.promise && r.promise < 0) {
        TRY(weigh(m, &r));
        r = add_up_changes(m);
        quote(m, &r);
    }
    accept(m, &r);
    m->run.now.rounds++;
    return NULL;
}

failure *rounds_refine(master *m)
{
    market *call = &m->crew.market;
    const answers *said = &m->crew.answers;
    int groups = m->crew.group_count;
    if (m->problem->ceilings)
        ceilings_adapt(m);
    COPY(m->argument, m->quantity, m->price_count);
    query_publish(m);
    take_in_full(m);
    call->excess = m->run.excess;

    /* Many groups answer after each slice of a sweep, before their changes pile up. */
    int slices = (int)ceil(sqrt(groups / 2.0));
    double effort = m->run.effort, excess = INFINITY;
    double gap_left = m->settings->gap / bounds_stopping_gap(m);
    double enough = fmax(EXCESS_LEFT, fmin(TARGET_LEFT * gap_left, TARGET_LEFT)) * m->run.excess;
    for (int k = 0; k < MOST_SWEEPS * slices && excess > enough; k++) {
        call->crowding = m->run.crowding;
        call->effort = effort / (groups * slices);
        TRY(play_round(m));
        effort = excess = 0;
        for (int g = 0; g < groups; g++) {
            effort += said->effort[g];
            excess += said->excess[g];
        }
    }
    return NULL;
}

failure *rounds_enter(master *m)
{
    /* A start is a guess at the final quantities: it sets the prices for what has yet to enter. */
    const double *guess = m->problem->start;
    int stages = guess ? 1 : ENTRY_STAGES;
    ZERO(m->quantity, m->price_count);
    for (int stage = 0; stage < stages; stage++) {
        query_publish(m);
        TRY(master_ask(m, &(order){.kind = ORDER_ENTER, .stage = stage, .stages = stages}));
        for (int j = 0; j < cuts_count(&m->crew.answers.cuts); j++)
            cut_add_to(&m->crew.answers.cuts, j, 1, m->quantity);
        COPY(m->argument, m->quantity, m->price_count);
    }
    return NULL;
}
