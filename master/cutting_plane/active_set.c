/* Chooses which prices move in the next centring, and how far they may go.
 *
 * As a rule all move, within the reach of the proximal term. A sparse problem has too many prices
 * for that, but most hardly matter. Those are held (the active set of Babonneau's thesis), and what
 * is left of the Newton system is small. Holding a price never touches the bounds. */
#include "master/state.h"

#include "common/base/sum.h"
#include "master/centre/supply.h"

#include <math.h>

/* Prices that have run this far, and still gain, have no optimum. */
static const double UNBOUNDED_REACH = 1e30;

/* A price on a capacity starts to move when this share of it is taken, ... */
static const double NEARLY_FULL = 0.9;
/* ... and is held at its lower bound again below this share. */
static const double AMPLE_ROOM = 0.7;
/* Its ceiling stays this many times above it. Above 2, the ceiling's barrier pushes less
 * than the floor's, and the centre's solution is within the capacity. */
static const double HEADROOM = 4;
/* The ceiling is at least this share of a typical price. Wild first prices would only yield idle
 * cuts. */
static const double LOWEST_CEILING = 0.1;

/* A cost is taken as linear while the error in that is below this share of the gap per price. */
static const double LINEAR_ENOUGH = 1;

/* The share of a lost step that the anchor takes. */
static const double DRIFT = 0.2;

/* The first iterations gain little, and much of what they bring is never wanted again. */
enum { WILD_ITERATIONS = 8 };
/* A gain counts from this share of the model's height. */
static const double REAL_GAIN = 0.01;

bool region_may_shrink(const master *m)
{
    return m->run.now.iteration <= WILD_ITERATIONS || m->run.gain > REAL_GAIN * m->run.height;
}

/* An equality holds if it is met to this share of its terms. */
static const double EQUALITY_TOLERANCE = 1e-10;

static double lower_of(const master *m, int i)
{
    return m->problem->lower ? m->problem->lower[i] : -INFINITY;
}

static double upper_of(const master *m, int i)
{
    return m->problem->upper ? m->problem->upper[i] : INFINITY;
}

/* The barrier needs prices strictly inside their bounds. */
static double inside_bounds(const master *m, int i, double price, double margin)
{
    double lower = lower_of(m, i), upper = upper_of(m, i);
    margin = fmin(margin, (upper - lower) / 4);
    if (price <= lower)
        return lower + margin;
    return price >= upper ? upper - margin : price;
}

void region_clamp(master *m)
{
    for (int i = 0; i < m->price_count; i++)
        m->argument[i] = inside_bounds(m, i, m->argument[i], 0);
}

static double squares_from_ball_centre(const master *m)
{
    const double *centre = m->problem->ball_centre;
    double squares = 0;
    for (int i = 0; i < m->price_count; i++)
        squares += pow(m->argument[i] - (centre ? centre[i] : 0), 2);
    return squares;
}

/* From far outside, the ball's tangent is a poor guide to it. */
static void enter_ball(master *m)
{
    const decomposition *d = m->problem;
    double apart = sqrt(squares_from_ball_centre(m));
    for (int i = 0; apart > d->ball_radius && i < m->price_count; i++) {
        double centre = d->ball_centre ? d->ball_centre[i] : 0;
        m->argument[i] = centre + (m->argument[i] - centre) * d->ball_radius / (2 * apart);
    }
}

void region_start(master *m)
{
    if (m->problem->start)
        COPY(m->argument, m->problem->start, m->price_count);
    if (m->problem->ball_radius > 0)
        enter_ball(m);
    region_clamp(m);
    m->run.reach = fmax(1, sqrt(sum_of_products(m->argument, m->argument, m->price_count)));
    if (m->problem->first_reach > 0)
        m->run.reach = m->problem->first_reach;
    COPY(m->result->price, m->argument, m->price_count);
    if (!m->settings->fixed_anchor)
        COPY(m->anchor, m->argument, m->price_count);
}

/* With many cuts per pass, a step that loses still fills in the model. Such a step may lose this
 * many times what it promised before the reach stops growing (in a domain), or shrinks. */
static const double TOLERATED_LOSS = 2, TOLERATED_WHOLE_LOSS = 3;

/* Reach further after a long step that gained much of what the model promised, and less far after
 * one that gained nothing. Once the model promises less than the gap asked for, it remains to show
 * that there is nothing further out either. A rule that shrinks faster does better on the
 * standard test functions, and far worse on badly scaled ones. */
static void adapt_reach(master *m)
{
    memory_of_run *run = &m->run;
    double kept_promise = run->gain / run->height;
    bool long_step = run->stride > 0.3;
    bool gentle_slope = m->problem->unknown_scale && kept_promise > 0.1 && long_step;
    if (!isfinite(run->gain) || m->settings->fixed_anchor)
        run->reach *= run->stride > 0.5 ? 2 : 1;
    else if (run->height <= bounds_asked(m))
        run->reach *= run->reach < bounds_least_distance(m) || gentle_slope ? 2 : 1;
    else if (m->problem->only_domain)
        run->reach *= kept_promise > -TOLERATED_LOSS && long_step ? 1.5 : 1;
    else if (kept_promise > 0.1 && long_step)
        run->reach *= kept_promise > 0.5 ? 3 : 1.5;
    else if (kept_promise < (m->problem->whole_cuts ? -TOLERATED_WHOLE_LOSS : 0))
        run->reach *= fmax(0.5, fmin(run->stride, 0.8));
}

/* Among many prices, a step that loses value has often still come nearer to the optimum, and a gain
 * may take as many cuts as there are prices. So the anchor follows such a step a little. An inexact
 * level must stay with its anchor. */
static void let_anchor_drift(master *m)
{
    const memory_of_run *run = &m->run;
    bool lost = isfinite(run->gain) && run->gain < 0 && run->level <= run->now.lower_bound;
    if (!lost || m->settings->fixed_anchor || m->problem->whole_cuts)
        return;
    for (int i = 0; i < m->price_count; i++)
        m->anchor[i] += DRIFT * (m->argument[i] - m->anchor[i]);
}

static bool moves_within_reach(master *m, int i)
{
    m->argument[i] =
        inside_bounds(m, i, m->argument[i], 0.01 * m->run.reach / sqrt(m->price_count));
    m->limit[i] = m->run.reach;
    return true;
}

static bool capacity_matters(master *m, int i)
{
    double lower = lower_of(m, i), *price = &m->argument[i];
    double capacity = supply_at(&m->problem->smooth, i, lower).quantity, taken = m->quantity[i];
    if (*price > lower ? taken < AMPLE_ROOM * capacity && region_may_shrink(m)
                       : taken < NEARLY_FULL * capacity) {
        *price = lower;
        return false;
    }
    double room = fmax(LOWEST_CEILING * m->problem->typical_price, HEADROOM * (*price - lower));
    m->limit[i] = fmin(lower + room, upper_of(m, i));
    /* A new price starts where the barrier would have put it. */
    if (*price == lower)
        *price += fmin((m->limit[i] - lower) / 10,
                       m->run.barrier / fmax(capacity - taken, capacity / 100));
    *price = inside_bounds(m, i, *price, room / 100);
    return true;
}

/* The thesis's approximation scheme, with the tangent taken anew in each iteration. */
static bool curvature_matters(master *m, int i)
{
    double gap =
        fmin(m->run.now.upper_bound - m->run.now.lower_bound, fabs(m->run.now.lower_bound));
    supply s = supply_at(&m->problem->smooth, i, m->argument[i]);
    return s.curvature * s.quantity * s.quantity > LINEAR_ENOUGH * gap / m->price_count;
}

/* No oracle can prove an objective unbounded, but exact values that rise so far are good evidence.
 */
static failure *run_away(const master *m)
{
    const double *best = m->result->price;
    if (isinf(m->run.now.lower_bound) ||
        sum_of_products(best, best, m->price_count) < UNBOUNDED_REACH)
        return failure_new(WALRAS_STALLED,
                           "the prices run off without limit, and no exact value shows a gain");
    return failure_new(WALRAS_UNBOUNDED, "the objective rises without limit along the prices");
}

failure *region_choose(master *m)
{
    bool (*moves)(master *, int) = moves_within_reach;
    bool adapts = !master_of_quantity(m) && m->run.horizon == 0;
    if (m->problem->sparse) {
        moves = master_of_quantity(m) ? curvature_matters : capacity_matters;
    } else if (adapts && m->settings->method == METHOD_ACCPM) {
        adapt_reach(m);
        let_anchor_drift(m);
    }
    if (adapts)
        rivals_adapt(m);
    if (adapts && m->run.reach > UNBOUNDED_REACH)
        return run_away(m);

    m->moving_count = 0;
    for (int i = 0; i < m->price_count; i++)
        if (lower_of(m, i) < upper_of(m, i) && moves(m, i))
            m->moving[m->moving_count++] = i;
    return NULL;
}

void region_measure_step(master *m)
{
    double squares = 0;
    region_clamp(m);
    for (int i = 0; i < m->price_count; i++)
        squares += (m->argument[i] - m->anchor[i]) * (m->argument[i] - m->anchor[i]);
    m->run.stride = sqrt(squares) / m->run.reach;
}

bool region_admits(const master *m)
{
    const decomposition *d = m->problem;
    const cut_list *rows = d->equalities;
    double squares = d->ball_radius > 0 ? squares_from_ball_centre(m) : 0;
    bool admitted = squares <= d->ball_radius * d->ball_radius;
    for (int k = 0; rows && k < cuts_count(rows); k++) {
        const cut *row = &rows->cuts.at[k];
        double size = fabs(row->constant);
        for (size_t e = row->first; e < row->first + (size_t)row->length; e++)
            size += fabs(rows->value.at[e]) * (1 + fabs(m->argument[rows->index.at[e]]));
        admitted &=
            fabs(row->constant + cut_dot(rows, k, m->argument)) <= EQUALITY_TOLERANCE * size;
    }
    return admitted;
}
