/* The limits as the master sees them: their tangents at the points simulated.
 *
 * A convex limit lies above its tangents. Where a later simulation finds one below, the tangent is
 * shifted, as Babonneau et al. do, so that it cuts off no more than it may. The shift is twice the
 * error: a tangent that merely touched at the new point would lend that its stale slope. The newest
 * tangent is never shifted, so the rows are exact where the run ends. */
#include "common/base/sum.h"
#include "problems/couple/state.h"

/* The rounding errors that are allowed, as shares of a limit's size. */
static const double ROUNDING = 1e-9, LEAST_ROUNDING = 1e-14;

static const double *slope_of(const couple_state *t, int tangent)
{
    return t->outer.slopes.at + (size_t)tangent * (size_t)goods_count(&t->coupling);
}

static const double *point_of(const couple_state *t, int simulation)
{
    return t->outer.points.at + (size_t)simulation * (size_t)goods_count(&t->coupling);
}

/* Returns the size of a tangent, which measures how much the goods contribute to its value. */
static double size_of(const couple_state *t, int tangent)
{
    double size = 0;
    for (int i = 0; i < goods_count(&t->coupling); i++)
        size += fabs(slope_of(t, tangent)[i]) * t->outer.sizes.at[i];
    return size > 0 ? size : 1;
}

static double rounding_of(const couple_state *t, int tangent)
{
    return ROUNDING * fmax(size_of(t, tangent), fabs(t->outer.values.at[tangent]));
}

static double raw_excess(const couple_state *t, int which)
{
    const limit *l = &t->coupling.limits.at[which];
    const double *values = t->outer.values.at + t->outer.values.count - t->coupling.limits.count;
    double excess = l->sign * (values[which] - l->bound);
    return l->equality ? fabs(excess) : fmax(excess, 0);
}

/* A good's size may come from plans far larger than those that are mixed. */
double tangents_excess(const couple_state *t, int which)
{
    int good = t->coupling.limits.at[which].good;
    int tangent = (outer_simulations(t) - 1) * (int)t->coupling.limits.count + which;
    double excess = raw_excess(t, which), allowed = rounding_of(t, tangent);
    if (good >= 0)
        allowed = ROUNDING * t->mix.gross.at[good] + LEAST_ROUNDING * size_of(t, tangent);
    return excess > allowed ? excess / size_of(t, tangent) : 0;
}

double tangents_excess_value(const couple_state *t)
{
    double sum = 0;
    for (const row *r = t->rows.all.at; r < t->rows.all.at + t->rows.all.count; r++)
        sum += r->of_goods ? fabs(r->price) / r->size * raw_excess(t, r->tangent) : 0;
    return sum;
}

/* How far the tangent from one simulation passes above the limit's value at another, beyond
 * rounding. */
static double overshoot(const couple_state *t, int which, int from, int at)
{
    int limits = (int)t->coupling.limits.count, tangent = from * limits + which;
    double above = t->outer.values.at[tangent] - t->outer.values.at[at * limits + which];
    for (int i = 0; i < goods_count(&t->coupling); i++)
        above += slope_of(t, tangent)[i] * (point_of(t, at)[i] - point_of(t, from)[i]);
    above *= t->coupling.limits.at[which].sign;
    return above > rounding_of(t, tangent) ? above : 0;
}

bool tangents_reconcile(couple_state *t)
{
    int limits = (int)t->coupling.limits.count, last = outer_simulations(t) - 1;
    double before = t->outer.now.shifts;
    for (int tangent = 0; tangent < last * limits; tangent++) {
        int which = tangent % limits, simulation = tangent / limits;
        double error = overshoot(t, which, simulation, last),
               *shift = &t->outer.tangent_shifts.at[tangent];
        if (error > 0 || overshoot(t, which, last, simulation) > 0)
            outer_doubt(t, SHIFTED);
        if (2 * error > *shift) {
            *shift = 2 * error;
            t->outer.now.shifts++;
        }
    }
    return t->outer.now.shifts > before;
}

failure *tangents_list_rows(couple_state *t)
{
    const outer_state *b = &t->outer;
    int n = goods_count(&t->coupling), limits = (int)t->coupling.limits.count;
    t->rows.all.count = t->rows.slopes.count = 0;
    for (int tangent = 0; tangent < (int)b->values.count; tangent++) {
        const limit *l = &t->coupling.limits.at[tangent % limits];
        const double *slope = slope_of(t, tangent);
        if (l->good >= 0 && tangent >= limits)
            continue;
        double size = size_of(t, tangent);
        double intercept =
            b->values.at[tangent] - sum_of_products(slope, point_of(t, tangent / limits), n);
        double side = l->sign * (l->bound - intercept) + b->tangent_shifts.at[tangent];
        APPEND(t->rows.all, (row){tangent, size, side / size, 0, l->equality, l->good >= 0});
        for (int i = 0; i < n; i++)
            APPEND(t->rows.slopes, l->sign * slope[i] / size);
    }
    return NULL;
}
