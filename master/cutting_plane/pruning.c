#include "master/cutting_plane/pruning.h"

#include "master/cutting_plane/active_set.h"
#include "master/dual/model_lp.h"

/* Limits on the cuts kept over all groups. Twice the prices hold all that can bind at the optimum;
 * beyond the work limit (prices times cuts squared) a Newton step would cost more than it saves. */
enum { CUTS_PER_PRICE = 2, FEWEST_CUTS = 100, FEWEST_CUTS_PER_GROUP = 8 };
static const double NEWTON_WORK = 2e8;

/* Sparse cuts would not stay so in a mean. They are dropped instead, below this weight. */
static const double LEAST_WEIGHT = 5e-4;

static int cuts_for_prices(const dual *d)
{
    int asked = d->problem->cuts_per_price;
    return (asked ? asked : CUTS_PER_PRICE) * d->price_count;
}

/* A dropped cut may be missed and come back, so waiting for progress rules out a cycle. */
static failure *drop_whole_cuts(dual *d)
{
    if (run_idle_iterations(d->run) > 0)
        return NULL;
    return pool_keep_heaviest(&d->cuts.pool, d->cuts.holders,
                              cuts_for_prices(d) + FEWEST_CUTS + d->group_count);
}

failure *prune_cuts(dual *d)
{
    if (model_lp_needs_all_cuts(d))
        return NULL;
    if (d->cuts.by_block)
        return active_set_may_shrink(d) ? pool_drop_light(&d->cuts.pool, LEAST_WEIGHT) : NULL;
    if (!recovery_allows_merging(&d->recovery))
        return drop_whole_cuts(d);
    double useful = fmin(cuts_for_prices(d), sqrt(NEWTON_WORK / d->price_count));
    double most = fmax(fmax(useful, FEWEST_CUTS) / fmax(d->group_count, 1), FEWEST_CUTS_PER_GROUP);
    /* No proximal term keeps such prices near, so a model that forgets too soon lets them circle.
     */
    if (dual_of_quantity(d))
        most = fmax(most, FEWEST_CUTS_PER_GROUP + run_idle_iterations(d->run));
    return pool_prune(&d->cuts.pool, (int)most, d->price_count);
}
