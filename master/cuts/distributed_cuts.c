/* When the cuts are spread, each rank keeps those of its own groups, and the steps that touch cuts
 * are taken by all ranks together. Rank 0 still decides: it calls the others to a task, and sends
 * them what the task depends on. Otherwise it takes the same steps alone. */
#include "master/state.h"

#include <math.h>

static failure *pack_briefing(master *m, task t, record *to)
{
    to->count = 0;
    RECORD_PUT(to, "run", (const char *)&m->run, sizeof m->run);
    if (t == TASK_SCATTER_CUTS)
        return cuts_save(&m->gathered, to);
    RECORD_PUT(to, "slice", (const char *)&m->slice, sizeof m->slice);
    if (t != TASK_CENTRE)
        return NULL;
    RECORD_PUT(to, "moving", m->moving, m->moving_count);
    RECORD_PUT(to, "argument", m->argument, m->price_count);
    RECORD_PUT(to, "limit", m->limit, m->price_count);
    RECORD_PUT(to, "anchor", m->anchor, m->price_count);
    return NULL;
}

static failure *unpack_briefing(master *m, task t, const record *from)
{
    RECORD_GET(from, "run", (char *)&m->run, sizeof m->run);
    if (t == TASK_SCATTER_CUTS)
        return cuts_load(&m->gathered, from, m->price_count, m->workers.group_count);
    RECORD_GET(from, "slice", (char *)&m->slice, sizeof m->slice);
    if (t != TASK_CENTRE)
        return NULL;
    m->moving_count = (int)record_count(from, "moving");
    RECORD_GET(from, "moving", m->moving, m->moving_count);
    RECORD_GET(from, "argument", m->argument, m->price_count);
    RECORD_GET(from, "limit", m->limit, m->price_count);
    RECORD_GET(from, "anchor", m->anchor, m->price_count);
    return NULL;
}

static failure *brief(master *m, task t)
{
    const comm *all = m->holders;
    record *message = &m->workers.message;
    if (all->size == 1)
        return NULL;
    TRY(comm_agree(all, all->rank == 0 ? pack_briefing(m, t, message) : NULL));
    failure *failed = comm_broadcast(all, 0, message);
    if (!failed && all->rank > 0)
        failed = unpack_briefing(m, t, message);
    return comm_agree(all, failed);
}

failure *master_gather_cuts(master *m, cut_list *cuts)
{
    const comm *all = m->holders;
    record *message = &m->workers.message;
    message->count = 0;
    TRY(comm_agree(all, all->rank > 0 ? cuts_save(cuts, message) : NULL));
    failure *failed = NULL;
    if (all->rank > 0)
        comm_send(all, 0, message);
    for (int rank = 1; all->rank == 0 && rank < all->size; rank++) {
        failed = failure_first(failed, comm_receive(all, rank, message));
        failed = failed ? failed : cuts_load(cuts, message, m->price_count, m->workers.group_count);
    }
    return comm_agree(all, failed);
}

static failure *add_to_pool(master *m)
{
    const decomposition *d = m->problem;
    if (d->first_cuts && m->run.now.iteration == 0 && !master_follows_slopes(m)) {
        TRY(pool_add(&m->pool, d->first_cuts, -1));
        if (m->spread)
            TRY(pool_keep_groups(&m->pool, worker_pool_own_groups(&m->workers)));
    }
    bool by_pass = !d->own_lineages && !d->whole_cuts;
    return pool_add(&m->pool, &m->workers.answers.cuts, by_pass ? (int)m->run.now.iteration : -1);
}

static void find_edge(master *m)
{
    const cut_list *cuts = &m->workers.answers.cuts;
    double furthest = 0;
    for (int j = 0; j < cuts_count(cuts); j++)
        furthest =
            fmax(furthest, -cut_dot(cuts, j, m->workers.query.price) / cuts->cuts.at[j].constant);
    comm_max(m->holders, &furthest, 1);
    m->edge = furthest > 0 ? 1 / furthest : 1;
}

static failure *absorb_answers(master *m)
{
    bool forgets = m->problem->oracle->refine || master_follows_slopes(m);
    if (forgets)
        cuts_clear(&m->pool.cuts);
    TRY(comm_agree(m->holders, add_to_pool(m)));
    if (m->problem->only_domain)
        find_edge(m);
    consistency_lower_level(m);
    m->run.now.cuts = cuts_count(&m->pool.cuts);
    comm_sum(m->holders, &m->run.now.cuts, 1);
    if (!forgets && m->run.now.iteration > 0)
        return NULL;
    /* With one cut each, the groups' answers are a solution as they stand. */
    model_reset(&m->model, NULL, 0);
    pool_weigh(&m->pool, &m->model);
    TRY(recovery_weigh(m));
    if (m->problem->own_lineages && m->run.now.iteration == 0)
        recovery_keep(m);
    return NULL;
}

static failure *gather_slice(master *m)
{
    cuts_clear(&m->gathered);
    TRY(comm_agree(m->holders, cuts_copy_groups(&m->gathered, &m->pool.cuts, m->slice)));
    return master_gather_cuts(m, &m->gathered);
}

static failure *keep_own_cuts(master *m)
{
    block_range own =
        m->spread ? worker_pool_own_groups(&m->workers) : (block_range){0, m->workers.group_count};
    failure *failed = cuts_copy_groups(&m->pool.cuts, &m->gathered, own);
    cuts_free(&m->gathered);
    return comm_agree(m->holders, failed);
}

static failure *perform(master *m, task t)
{
    if (t == TASK_SCATTER_CUTS && m->holders->rank > 0)
        cuts_clear(&m->gathered);
    TRY(brief(m, t));
    switch (t) {
    case TASK_ABSORB:
        return absorb_answers(m);
    case TASK_CENTRE:
        return query_centre(m);
    case TASK_GATHER_CUTS:
        return gather_slice(m);
    default:
        return keep_own_cuts(m);
    }
}

failure *master_together(master *m, task t)
{
    if (m->spread)
        TRY(worker_pool_summon(&m->workers, (int)t));
    return perform(m, t);
}

failure *master_collect(master *m, block_range groups)
{
    m->slice = groups;
    return master_together(m, TASK_GATHER_CUTS);
}

failure *master_follow(master *m)
{
    for (;;) {
        int summons = TASK_NONE;
        TRY(worker_pool_serve(&m->workers, &summons));
        if (summons == TASK_NONE)
            return NULL;
        /* Rank 0 has the same failure, and decides what comes of it. */
        failure_free(perform(m, (task)summons));
    }
}
