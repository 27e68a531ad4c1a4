#include "master/cuts/recovery.h"

#include "master/driver/checkpoint.h"

/* One way to get from the cuts' weights to a solution. All operations are optional. */
struct recovery_scheme {
    bool labels_cuts;    /* a new cut's primal combination is its pass */
    bool allows_merging; /* a mean of cuts stands for a solution too */
    /* On rank 0, before the cuts of a pass go into the pool. */
    failure *(*note_pass)(recovery *r);
    /* Collective over the holders, once the cuts have new weights. */
    failure *(*note_weights)(recovery *r, distributed_cuts *cuts);
    /* On rank 0, whenever the driver hands the outcome back. */
    failure *(*update_outcome)(recovery *r, distributed_cuts *cuts);
};

static failure *remember_prices(recovery *r)
{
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

static failure *gather_mixture(recovery *r, distributed_cuts *cuts)
{
    TRY(comm_agree(cuts->holders, list_combinations(&cuts->pool.cuts, &r->mixture)));
    return distributed_cuts_concatenate(cuts, &r->mixture);
}

/* The answers of the first pass are kept, so that there is a solution however soon the run ends. */
static failure *gather_and_keep_first(recovery *r, distributed_cuts *cuts)
{
    TRY(gather_mixture(r, cuts));
    if (cuts->holders->rank == 0 && r->run->now.iteration == 0)
        recovery_keep(r);
    return NULL;
}

static failure *sum_combinations(recovery *r, distributed_cuts *cuts)
{
    (void)cuts;
    const cut_list *mixture = &r->best_mixture;
    double_list *mixed = &r->run->result->mixed;
    mixed->count = 0;
    for (int j = 0; j < cuts_count(mixture); j++) {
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

static bool has_ended_with_solution(const master_run *run)
{
    return run->result->status != WALRAS_OK && run->result->solved;
}

static failure *replay_passes(recovery *r, distributed_cuts *cuts)
{
    (void)cuts;
    master_run *run = r->run;
    size_t count = (size_t)run->problem->price_count;
    if (!has_ended_with_solution(run))
        return NULL;
    for (int pass = 0; pass < run->now.iteration; pass++) {
        if (!find_shares(r, pass))
            continue;
        COPY(run->workers.query.price, r->past_prices.at + (size_t)pass * count, count);
        TRY(run_ask(run, &(request){.kind = REQUEST_RECOVER, .share = r->share}));
    }
    return NULL;
}

static failure *ask_for_held_solution(recovery *r, distributed_cuts *cuts)
{
    (void)cuts;
    if (!has_ended_with_solution(r->run))
        return NULL;
    return run_ask(r->run, &(request){.kind = REQUEST_RECOVER});
}

static failure *hand_over_cuts(recovery *r, distributed_cuts *cuts)
{
    outcome *result = r->run->result;
    if (result->status == WALRAS_OK)
        return NULL;
    TRY(distributed_cuts_gather(cuts, (block_range){0, r->run->workers.group_count}));
    cuts_free(&result->cuts);
    result->cuts = cuts->gathered;
    cuts->gathered = (cut_list){0};
    return NULL;
}

static const recovery_scheme QUANTITIES_ONLY = {.labels_cuts = true, .allows_merging = true};
static const recovery_scheme BY_REPLAY = {.labels_cuts = true,
                                          .allows_merging = true,
                                          .note_pass = remember_prices,
                                          .note_weights = gather_mixture,
                                          .update_outcome = replay_passes};
static const recovery_scheme HELD_BY_GROUPS = {
    .labels_cuts = true, .allows_merging = true, .update_outcome = ask_for_held_solution};
static const recovery_scheme BY_COMBINATIONS = {.allows_merging = true,
                                                .note_weights = gather_and_keep_first,
                                                .update_outcome = sum_combinations};
static const recovery_scheme BY_COLUMNS = {.update_outcome = hand_over_cuts};

static const recovery_scheme *scheme_for(const decomposition *d)
{
    if (d->primal != PRIMAL_IN_ORACLE)
        return d->primal == PRIMAL_IN_CUTS ? &BY_COLUMNS : &BY_COMBINATIONS;
    if (!d->oracle->recover)
        return &QUANTITIES_ONLY;
    return d->oracle->refine ? &HELD_BY_GROUPS : &BY_REPLAY;
}

failure *recovery_create(recovery *r, const distributed_cuts *cuts)
{
    int price_count = cuts->run->problem->price_count;
    r->run = cuts->run;
    r->scheme = scheme_for(cuts->run->problem);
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

int recovery_label(const recovery *r)
{
    return r->scheme->labels_cuts ? (int)r->run->now.iteration : -1;
}

bool recovery_allows_merging(const recovery *r)
{
    return r->scheme->allows_merging;
}

failure *recovery_note_pass(recovery *r)
{
    return r->scheme->note_pass ? r->scheme->note_pass(r) : NULL;
}

failure *recovery_weigh(recovery *r, distributed_cuts *cuts)
{
    r->constant = pool_recover(&cuts->pool, &r->sums, r->quantity, r->run->problem->price_count);
    return r->scheme->note_weights ? r->scheme->note_weights(r, cuts) : NULL;
}

void recovery_keep(recovery *r)
{
    COPY(r->run->result->quantity, r->quantity, r->run->problem->price_count);
    cut_list former = r->best_mixture;
    r->best_mixture = r->mixture;
    r->mixture = former;
}

failure *recovery_update_outcome(recovery *r, distributed_cuts *cuts)
{
    return r->scheme->update_outcome ? r->scheme->update_outcome(r, cuts) : NULL;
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
        RESIZE(r->past_prices, r->scheme == &BY_REPLAY ? r->run->result->history.count * count : 0);
    TRY(stored_number(stored, "constant", &r->constant));
    TRY(stored_array(stored, "quantity", r->quantity, count));
    TRY(stored_array(stored, "past_prices", r->past_prices.at, r->past_prices.count));
    if (!stored->file)
        return NULL;
    return stored->loading ? read_mixture(r, stored->file)
                           : checkpoint_write_cuts(stored->file, "mixture", &r->best_mixture);
}
