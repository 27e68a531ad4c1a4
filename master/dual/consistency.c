/* Holds new answers against the cuts so far. A cut lies above its concave function everywhere, so
 * none may pass below an exact value: not an old cut at the new prices, nor a new cut at the best
 * prices. */
#include "master/state.h"

#include <math.h>

/* Subproblems are solved to a tolerance. This share of the terms in a cut is put down to that. */
static const double TOLERANCE = 1e-6;

/* How far cut j passes below `value` at these prices; 0 if that is within the tolerance. */
static double shortfall(const cut_list *cuts, int j, const double *price, double value)
{
    const cut *c = &cuts->cuts.at[j];
    double below = value - c->constant - cut_dot(cuts, j, price),
           size = 1 + fabs(value) + fabs(c->constant);
    if (c->feasibility || !(below > 0))
        return 0;
    for (size_t e = c->first; e < c->first + (size_t)c->length; e++)
        size += fabs(cuts->value.at[e] * price[cuts->index.at[e]]);
    return below > TOLERANCE * size ? below : 0;
}

static failure *hold_against(master *m, cut_list *cuts, const double *price, const double *values,
                             const char *what)
{
    for (int j = 0; j < cuts_count(cuts); j++) {
        int group = cuts->cuts.at[j].group, first = m->workers.first_block[group],
            last = m->workers.first_block[group + 1] - 1;
        double below = shortfall(cuts, j, price, values[group]);
        if (below == 0)
            continue;
        if (m->settings->convexity == CONVEXITY_CHECK) {
            failure *failed = failure_new(
                WALRAS_BAD_INPUT,
                ", iteration %.0f: %s by %.6g. Is the function convex, and the slope's sign right?",
                m->run.now.iteration + 1, what, below);
            return first == last ? failure_prefix(failed, "block %d", first)
                                 : failure_prefix(failed, "blocks %d to %d", first, last);
        }
        cuts->cuts.at[j].constant += below;
        m->run.repairs++;
    }
    return NULL;
}

failure *consistency_check(master *m)
{
    answers *said = &m->workers.answers;
    if (m->settings->convexity == CONVEXITY_TRUST || m->spread)
        return NULL;
    if (isfinite(m->run.now.lower_bound))
        TRY(hold_against(m, &said->cuts, m->result->price, m->best_values,
                         "the cut contradicts an earlier value"));
    /* An inexact value is too high if anything, so it says nothing against a cut. */
    for (int g = 0; g < m->workers.group_count; g++)
        m->by_group[g] = said->excess[g] > 0 ? -INFINITY : said->value[g];
    return hold_against(m, &m->pool.cuts, m->workers.query.price, m->by_group,
                        "the value contradicts an earlier cut");
}

double consistency_model_value(master *m, const double *price)
{
    block_range own =
        m->spread ? worker_pool_own_groups(&m->workers) : (block_range){0, m->workers.group_count};
    pool_least_values(&m->pool, price, m->by_group);
    return reproducible_sum_of(m->holders, m->by_group + own.first, (size_t)own.count);
}

/* The level may rest on an inexact value, which later cuts show to be too high. Lowering it to the
 * model's value at the anchor keeps the set that is centred from becoming empty (thesis, 6.4.3). */
void consistency_lower_level(master *m)
{
    if (m->run.level <= m->run.now.lower_bound || m->settings->fixed_anchor)
        return;
    double model_value = consistency_model_value(m, m->anchor);
    m->run.level = fmin(m->run.level, model_value - m->run.smooth_at_anchor);
}
