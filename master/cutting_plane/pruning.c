#include "master/cutting_plane/pruning.h"

#include "master/cutting_plane/active_set.h"
#include "master/dual/model_lp.h"

/* Limits on the cuts kept over all groups. Twice the prices hold all that can bind at the optimum;
 * beyond the work limit (prices times cuts squared) a Newton step would cost more than it saves. */
enum { CUTS_PER_PRICE = 2, FEWEST_CUTS = 100, FEWEST_CUTS_PER_GROUP = 8 };
static const double NEWTON_WORK = 2e8;
/* Cuts that mark a domain come by the hundred, and most are soon wanted again. */
enum { DOMAIN_CUTS_PER_PRICE = 10 };

/* Sparse cuts would not stay so in a mean. They are dropped instead, below this weight. */
static const double LEAST_WEIGHT = 5e-4;

/* A dropped cut may be missed and come back, so waiting for progress rules out a cycle. */
static failure *drop_whole_cuts(dual *d)
{
    if (run_idle_iterations(d->run) > 0)
        return NULL;
    int per_price = d->problem->only_domain ? DOMAIN_CUTS_PER_PRICE : CUTS_PER_PRICE;
    return pool_keep_heaviest(&d->cuts.pool, d->cuts.holders,
                              per_price * d->price_count + FEWEST_CUTS + d->group_count);
}

failure *prune_cuts(dual *d)
{
    if (model_lp_needs_all_cuts(d))
        return NULL;
    if (d->cuts.by_block)
        return active_set_may_shrink(d) ? pool_drop_light(&d->cuts.pool, LEAST_WEIGHT) : NULL;
    if (d->problem->whole_cuts)
        return drop_whole_cuts(d);
    double useful = fmin(CUTS_PER_PRICE * d->price_count, sqrt(NEWTON_WORK / d->price_count));
    double most = fmax(fmax(useful, FEWEST_CUTS) / fmax(d->group_count, 1), FEWEST_CUTS_PER_GROUP);
    /* No proximal term keeps such prices near, so a model that forgets too soon lets them circle.
     */
    if (dual_of_quantity(d))
        most = fmax(most, FEWEST_CUTS_PER_GROUP + run_idle_iterations(d->run));
    return pool_prune(&d->cuts.pool, (int)most, d->price_count);
}
