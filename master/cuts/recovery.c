#include "master/cuts/recovery.h"

#include "master/driver/checkpoint.h"

failure *recovery_create(recovery *r, const distributed_cuts *cuts)
{
    int price_count = cuts->run->problem->price_count;
    r->run = cuts->run;
    NEW(&r->memory, r->quantity, price_count);
    NEW(&r->memory, r->share, r->run->workers.group_count);
    return reproducible_sum_create(&r->sums, &r->memory, cuts->holders, price_count + 1);
}

void recovery_free(recovery *r)
{
    cuts_free(&r->mixture);
    cuts_free(&r->best_mixture);
    free(r->past_prices.at);
    arena_free(&r->memory);
}

/* A refining oracle holds its solution, and needs no replay. */
static bool replays(const recovery *r)
{
    const oracle *blocks = r->run->problem->oracle;
    return blocks->recover && !blocks->refine;
}

failure *recovery_note_prices(recovery *r)
{
    if (!replays(r))
        return NULL;
    size_t before = r->past_prices.count, count = (size_t)r->run->problem->price_count;
    RESIZE(r->past_prices, before + count);
    COPY(r->past_prices.at + before, r->run->workers.query.price, count);
    return NULL;
}

static failure *list_combinations(const cut_list *cuts, cut_list *to)
{
    cuts_clear(to);
    for (int j = 0; j < cuts_count(cuts); j++) {
        cut shape = cuts->cuts.at[j];
        size_t first = shape.first + (size_t)shape.length;
        shape.length = 0;
        TRY(cuts_add(to, shape, cuts->index.at + first, cuts->value.at + first));
    }
    return NULL;
}

failure *recovery_weigh(recovery *r, distributed_cuts *cuts)
{
    const decomposition *d = r->run->problem;
    r->constant = pool_recover(&cuts->pool, &r->sums, r->quantity, d->price_count);
    if (!replays(r) && !d->own_combinations)
        return NULL;
    TRY(comm_agree(cuts->holders, list_combinations(&cuts->pool.cuts, &r->mixture)));
    return distributed_cuts_concatenate(cuts, &r->mixture);
}

void recovery_keep(recovery *r)
{
    COPY(r->run->result->quantity, r->quantity, r->run->problem->price_count);
    cut_list former = r->best_mixture;
    r->best_mixture = r->mixture;
    r->mixture = former;
}

failure *recovery_mix(const recovery *r)
{
    const cut_list *mixture = &r->best_mixture;
    double_list *mixed = &r->run->result->mixed;
    mixed->count = 0;
    for (int j = 0; r->run->problem->own_combinations && j < cuts_count(mixture); j++) {
        const cut *c = &mixture->cuts.at[j];
        for (size_t e = c->first; e < c->first + (size_t)c->combination_length; e++) {
            while (mixed->count <= (size_t)mixture->index.at[e])
                APPEND(*mixed, 0);
            mixed->at[mixture->index.at[e]] += c->weight * mixture->value.at[e];
        }
    }
    return NULL;
}

/* Returns whether any group has a share in this pass. */
static bool find_shares(recovery *r, int pass)
{
    const cut_list *mixture = &r->best_mixture;
    bool any = false;
    ZERO(r->share, r->run->workers.group_count);
    for (int j = 0; j < cuts_count(mixture); j++) {
        const cut *c = &mixture->cuts.at[j];
        for (size_t e = c->first; e < c->first + (size_t)c->combination_length; e++)
            if (mixture->index.at[e] == pass) {
                r->share[c->group] += c->weight * mixture->value.at[e];
                any = true;
            }
    }
    return any;
}

failure *recovery_replay(recovery *r)
{
    master_run *run = r->run;
    size_t count = (size_t)run->problem->price_count;
    if (!run->problem->oracle->recover)
        return NULL;
    if (!replays(r))
        return run_ask(run, &(request){.kind = REQUEST_RECOVER});
    for (int pass = 0; pass < run->now.iteration; pass++) {
        if (!find_shares(r, pass))
            continue;
        COPY(run->workers.query.price, r->past_prices.at + (size_t)pass * count, count);
        TRY(run_ask(run, &(request){.kind = REQUEST_RECOVER, .share = r->share}));
    }
    return NULL;
}

static failure *read_mixture(recovery *r, store *file)
{
    record section = {0};
    failure *failed = store_read(file, "mixture", &section);
    if (!failed)
        failed = cuts_load(&r->best_mixture, &section, 0, r->run->workers.group_count);
    record_free(&section);
    return failed;
}

failure *recovery_save_or_load(recovery *r, stored_state *stored)
{
    size_t count = (size_t)r->run->problem->price_count;
    if (stored->loading)
        RESIZE(r->past_prices, replays(r) ? r->run->result->history.count * count : 0);
    TRY(stored_number(stored, "constant", &r->constant));
    TRY(stored_array(stored, "quantity", r->quantity, count));
    TRY(stored_array(stored, "past_prices", r->past_prices.at, r->past_prices.count));
    if (!stored->file)
        return NULL;
    return stored->loading ? read_mixture(r, stored->file)
                           : checkpoint_write_cuts(stored->file, "mixture", &r->best_mixture);
}
