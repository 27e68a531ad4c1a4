#include "problems/pmedian/solver.h"

/* Opens the sites that were open most often in the relaxation, and improves that solution by swaps.
 * Sites that are fixed as open come first, and closed ones last. The greater gain breaks a tie. */
failure *pmedian_round(pmedian_solver *s, const double *mean, int sweeps, tree *t)
{
    const site_oracle *m = &s->oracle;
    for (int site = 0; site < m->count; site++) {
        double gain = m->gain[site] / (1 + fabs(m->order[0].key) + fabs(m->gain[site]));
        double key = m->state[site] == SITE_FREE   ? 1e-6 * gain - mean[site]
                     : m->state[site] == SITE_OPEN ? -INFINITY
                                                   : INFINITY;
        s->favourites[site] = (ranked){key, site};
    }
    rank_least(s->favourites, m->count, m->medians);
    for (int slot = 0; slot < m->medians; slot++)
        s->swapper.sites[slot] = s->favourites[slot].id;
    return swapper_run(&s->swapper, m->state, sweeps, t);
}

double pmedian_penalty(const site_oracle *m, int place)
{
    if (m->wanted == 0 || m->wanted == m->free)
        return INFINITY;
    return fabs(m->order[place].key - m->order[m->medians - (place >= m->medians)].key);
}

failure *pmedian_fix(pmedian_solver *s, const double *price, const tree *t, double *bound)
{
    site_oracle *m = &s->oracle;
    TRY(sites_choose(m, price, bound));
    double slack = tree_cutoff(t) - *bound + 1e-9 * fabs(*bound);
    for (int place = m->open; place < m->open + m->free; place++)
        if (pmedian_penalty(m, place) > slack)
            m->state[m->order[place].id] = place < m->medians ? SITE_OPEN : SITE_CLOSED;
    return NULL;
}
