/* Rounds between two exact passes, for oracles that refine a solution of their own.
 *
 * In a round each group proposes a change to its solution. The solution before and the solution
 * after are two valid cuts, and the master weighs them: it takes all changes in full where that
 * lowers the cost enough, and otherwise centres on them under a heavy hat cut. The new prices are
 * the marginal costs of the result. All work is on the prices that moved. */
#include "master/state.h"

#include "master/centre/supply.h"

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
/* Otherwise they are weighed. A centre costs the square of the groups, so more than this take
 * turns.
 */
enum { MOST_CENTRED = 16, MOST_HALVINGS = 30 };

typedef struct round_total {
    int moved; /* how many prices; master.moving lists them, and master.scratch their change */
    double constant; /* the change in the cuts' constants */
    double promise;  /* the change in cost at the old prices; negative */
} round_total;

static round_total add_up_changes(master *m)
{
    const cut_list *changes = &m->workers.answers.cuts;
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
        r.promise += m->workers.query.price[m->moving[k]] * m->scratch[m->moving[k]];
    return r;
}

/* Quotes the prices after the changes, and returns the change in cost. */
static double quote(master *m, const round_total *r)
{
    query *call = &m->workers.query;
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
        m->argument[m->moving[k]] = m->workers.query.quantity[m->moving[k]];
    m->workers.query.changed = m->moving;
    m->workers.query.changed_count = r->moved;
}

/* How much more the changes bend the cost together than each group expected of its own: for each
 * price, and over all as a start after the next pass. */
static void measure_crowding(master *m, const round_total *r)
{
    const cut_list *changes = &m->workers.answers.cuts;
    const query *call = &m->workers.query;
    double together = 0, apart = 0, *squares = m->round_scratch[0];
    for (int k = 0; k < r->moved; k++)
        squares[m->moving[k]] = 0;
    for (size_t e = 0; e < changes->index.count; e++)
        squares[changes->index.at[e]] += changes->value.at[e] * changes->value.at[e];
    for (const int *i = m->moving; i < m->moving + r->moved; i++) {
        double square = m->scratch[*i] * m->scratch[*i];
        double now = square > squares[*i] && squares[*i] > 0 ? square / squares[*i] : 1;
        call->crowding[*i] = (call->crowding[*i] + now) / 2;
        together += call->slope[*i] * square;
        apart += call->slope[*i] * squares[*i];
    }
    m->run.crowding = sqrt(m->run.crowding * (apart > 0 ? fmax(1, together / apart) : 1));
}

/* Leaves the changes added up and quoted at the shares that it chooses. */
static failure *weigh(master *m, round_total *r)
{
    bool many = m->workers.group_count > MOST_CENTRED;
    if (many)
        weigh_in_turn(m, r->moved);
    else
        TRY(weigh_at_centre(m, r->moved, r->promise));
    for (int halvings = 0;; halvings++) {
        for (const int *i = m->moving; i < m->moving + r->moved; i++)
            m->workers.query.price[*i] = supply_at(&m->problem->smooth, *i, m->argument[*i]).price;
        *r = add_up_changes(m);
        if (quote(m, r) <= 0 || !many || halvings == MOST_HALVINGS)
            return NULL;
        for (int g = 0; g < m->workers.group_count; g++)
            m->share[g] /= 2;
    }
}

static void take_in_full(master *m)
{
    for (int g = 0; g < m->workers.group_count; g++)
        m->share[g] = 1;
}

static failure *play_round(master *m)
{
    TRY(master_ask(m, &(request){.kind = REQUEST_REFINE, .share = m->share}));
    take_in_full(m);
    round_total r = add_up_changes(m);
    if (m->workers.group_count > 1)
        measure_crowding(m, &r);
    if (quote(m, &r) > ENOUGH_GAIN * r.promise && r.promise < 0)
        TRY(weigh(m, &r));
    accept(m, &r);
    m->run.now.rounds++;
    return NULL;
}

failure *rounds_refine(master *m)
{
    query *call = &m->workers.query;
    const answers *said = &m->workers.answers;
    int groups = m->workers.group_count;
    if (m->problem->ceilings)
        ceilings_adapt(m);
    COPY(m->argument, m->quantity, m->price_count);
    query_publish(m);
    take_in_full(m);
    call->excess = m->run.excess;
    for (int i = 0; i < m->price_count; i++)
        call->crowding[i] = m->run.crowding;

    /* Many groups answer after each slice of a sweep, before their changes pile up. */
    int slices = (int)ceil(sqrt(groups / 2.0));
    call->sliced = slices > 1;
    double effort = m->run.effort, excess = INFINITY;
    double gap_left = m->settings->gap / bounds_stopping_gap(m);
    double enough = fmax(EXCESS_LEFT, fmin(TARGET_LEFT * gap_left, TARGET_LEFT)) * m->run.excess;
    for (int k = 0; k < MOST_SWEEPS * slices && excess > enough; k++) {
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
        TRY(master_ask(m, &(request){.kind = REQUEST_ENTER, .stage = stage, .stages = stages}));
        for (int j = 0; j < cuts_count(&m->workers.answers.cuts); j++)
            cut_add_to(&m->workers.answers.cuts, j, 1, m->quantity);
        COPY(m->argument, m->quantity, m->price_count);
    }
    return NULL;
}
