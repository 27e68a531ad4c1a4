/* Primal recovery. The cuts' weights mix the groups' answers into a solution of the original
 * problem.
 *
 * The master has only the quantities of those answers. To get the solution in full, it calls the
 * prices of the earlier passes again at the end, and tells each group that pass's share. */
#include "master/state.h"

bool recovery_replays(const master *m)
{
    return m->problem->oracle->recover && !m->problem->oracle->refine;
}

static failure *list_lineages(const master *m, cut_list *to)
{
    const cut_list *cuts = &m->pool.cuts;
    cuts_clear(to);
    for (int j = 0; j < cuts_count(cuts); j++) {
        cut shape = cuts->cuts.at[j];
        size_t first = shape.first + (size_t)shape.length;
        shape.length = 0;
        TRY(cuts_add(to, shape, cuts->index.at + first, cuts->value.at + first));
    }
    return NULL;
}

failure *recovery_weigh(master *m)
{
    m->run.constant =
        pool_recover(&m->pool, &m->model.reproducible_sum, m->quantity, m->price_count);
    if (!recovery_replays(m) && !m->problem->own_lineages)
        return NULL;
    TRY(comm_agree(m->holders, list_lineages(m, &m->mixture)));
    return master_gather_cuts(m, &m->mixture);
}

void recovery_keep(master *m)
{
    COPY(m->result->quantity, m->quantity, m->price_count);
    cut_list former = m->best_mixture;
    m->best_mixture = m->mixture;
    m->mixture = former;
}

failure *recovery_note_prices(master *m)
{
    if (!recovery_replays(m))
        return NULL;
    size_t before = m->past_prices.count;
    RESIZE(m->past_prices, before + (size_t)m->price_count);
    COPY(m->past_prices.at + before, m->workers.query.price, m->price_count);
    return NULL;
}

failure *recovery_mix(master *m)
{
    const cut_list *mixture = &m->best_mixture;
    double_list *mixed = &m->result->mixed;
    mixed->count = 0;
    for (int j = 0; m->problem->own_lineages && j < cuts_count(mixture); j++) {
        const cut *c = &mixture->cuts.at[j];
        for (size_t e = c->first; e < c->first + (size_t)c->lineage; e++) {
            while (mixed->count <= (size_t)mixture->index.at[e])
                APPEND(*mixed, 0);
            mixed->at[mixture->index.at[e]] += c->weight * mixture->value.at[e];
        }
    }
    return NULL;
}

/* Returns whether any group has a share in this pass. */
static bool find_shares(master *m, int pass)
{
    const cut_list *mixture = &m->best_mixture;
    bool any = false;
    ZERO(m->share, m->workers.group_count);
    for (int j = 0; j < cuts_count(mixture); j++) {
        const cut *c = &mixture->cuts.at[j];
        for (size_t e = c->first; e < c->first + (size_t)c->lineage; e++)
            if (mixture->index.at[e] == pass) {
                m->share[c->group] += c->weight * mixture->value.at[e];
                any = true;
            }
    }
    return any;
}

failure *recovery_replay(master *m)
{
    const request recover = {.kind = REQUEST_RECOVER, .share = m->share};
    if (!m->problem->oracle->recover)
        return NULL;
    if (!recovery_replays(m))
        return master_ask(m, &(request){.kind = REQUEST_RECOVER});
    for (int pass = 0; pass < m->run.now.iteration; pass++) {
        if (!find_shares(m, pass))
            continue;
        COPY(m->workers.query.price, m->past_prices.at + (size_t)pass * (size_t)m->price_count,
             m->price_count);
        TRY(master_ask(m, &recover));
    }
    return NULL;
}
