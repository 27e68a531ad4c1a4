#include "master/dual/consistency.h"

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

static failure *hold_against(dual *d, cut_list *cuts, const double *price, const double *values,
                             const char *what)
{
    const master_run *run = d->run;
    for (int j = 0; j < cuts_count(cuts); j++) {
        int group = cuts->cuts.at[j].group, first = run->workers.first_block[group],
            last = run->workers.first_block[group + 1] - 1;
        double below = shortfall(cuts, j, price, values[group]);
        if (below == 0)
            continue;
        if (run->settings->convexity == CONVEXITY_CHECK) {
            failure *failed = failure_new(
                WALRAS_BAD_INPUT,
                ", iteration %.0f: %s by %.6g. Is the function convex, and the slope's sign right?",
                run->now.iteration + 1, what, below);
            return first == last ? failure_prefix(failed, "block %d", first)
                                 : failure_prefix(failed, "blocks %d to %d", first, last);
        }
        cuts->cuts.at[j].constant += below;
        d->repairs++;
    }
    return NULL;
}

failure *consistency_check(dual *d)
{
    master_run *run = d->run;
    answers *said = &run->workers.answers;
    if (run->settings->convexity == CONVEXITY_TRUST || d->cuts.distributed)
        return NULL;
    if (isfinite(run->now.lower_bound))
        TRY(hold_against(d, &said->cuts, run->result->price, d->best_values,
                         "the cut contradicts an earlier value"));
    /* An inexact value is too high if anything, so it says nothing against a cut. */
    for (int g = 0; g < d->group_count; g++)
        d->by_group[g] = said->excess[g] > 0 ? -INFINITY : said->value[g];
    return hold_against(d, &d->cuts.pool.cuts, run->workers.query.price, d->by_group,
                        "the value contradicts an earlier cut");
}

/* The value at the proximal centre may be inexact, and later cuts may show it to be too high.
 * Lowering it to the model's value there keeps the localisation set from becoming empty
 * (Babonneau's thesis, 6.4.3). */
failure *consistency_lower_centre_value(dual *d)
{
    if (d->centre_value <= d->run->now.lower_bound || d->run->settings->fixed_proximal_centre)
        return NULL;
    /* Only a centring tells the other holders where the proximal centre is, and not every point
     * comes from one. */
    TRY(distributed_cuts_share(&d->cuts, &TASK_INPUT(d->proximal_centre, d->price_count), 1));
    double model_value = dual_model_value(d, d->proximal_centre);
    d->centre_value = fmin(d->centre_value, model_value - d->smooth_at_centre);
    return NULL;
}
