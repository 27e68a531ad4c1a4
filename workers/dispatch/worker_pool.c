#include "workers/dispatch/worker_pool.h"

#include "common/base/clock.h"
#include "workers/dispatch/partition.h"

#include <math.h>

static block_range groups_of(const worker_pool *c, int rank)
{
    return (block_range){c->first_group[rank], c->first_group[rank + 1] - c->first_group[rank]};
}

block_range worker_pool_own_groups(const worker_pool *c)
{
    return groups_of(c, c->comm->rank);
}

static int owner_of(const worker_pool *c, int group)
{
    int rank = 0;
    while (c->first_group[rank + 1] <= group)
        rank++;
    return rank;
}

static void *state_of(const worker_pool *c, int group)
{
    return c->states[group - c->first_group[c->comm->rank]];
}

failure *worker_pool_create(worker_pool *c, const comm *t, const decomposition *d, int group_count)
{
    *c = (worker_pool){.comm = t, .problem = d, .group_count = group_count};
    TRY(query_create(&c->query, &c->memory, d));
    TRY(answers_create(&c->answers, &c->memory, group_count));

    double *group_work = NULL;
    NEW(&c->memory, c->first_block, group_count + 1);
    NEW(&c->memory, group_work, group_count);
    NEW(&c->memory, c->known, group_count);
    for (int g = 0; g < group_count; g++)
        c->known[g] = INFINITY;
    NEW(&c->memory, c->first_group, t->size + 1);
    partition_into_runs(d->block_work, d->block_count, group_count, c->first_block);
    for (int g = 0; g < group_count; g++)
        for (int b = c->first_block[g]; b < c->first_block[g + 1]; b++)
            group_work[g] += d->block_work ? d->block_work[b] : 1;
    partition_into_runs(group_work, group_count, t->size, c->first_group);

    block_range own = groups_of(c, t->rank);
    NEW(&c->memory, c->states, own.count);
    for (int g = own.first; g < own.first + own.count; g++) {
        block_range blocks = {c->first_block[g], c->first_block[g + 1] - c->first_block[g]};
        TRY(d->oracle->open(d->problem, g, blocks, &c->states[g - own.first]));
    }
    return NULL;
}

void worker_pool_free(worker_pool *c)
{
    for (int i = 0; c->states && i < worker_pool_own_groups(c).count; i++)
        if (c->states[i] && c->problem->oracle->close)
            c->problem->oracle->close(c->states[i]);
    cuts_free(&c->answers.cuts);
    record_free(&c->message);
    arena_free(&c->memory);
}

static failure *ask_group(worker_pool *c, const request *o, answer *out)
{
    const oracle *ask = c->problem->oracle;
    void *state = state_of(c, out->group);
    double share = o->share ? o->share[out->group] : 1;
    if (o->kind == REQUEST_RECOVER)
        return share > 0 ? ask->recover(state, &c->query, share) : NULL;
    if (share < 1)
        ask->settle(state, share);
    if (o->kind == REQUEST_ENTER)
        return ask->enter(state, &c->query, o->stage, o->stages, out);
    if (o->kind == REQUEST_REFINE)
        return ask->refine(state, &c->query, out);
    TRY(ask->evaluate(state, &c->query, out));
    if (isnan(out->value) || out->value == INFINITY)
        return failure_new(WALRAS_SYSTEM_ERROR, "group %d returned the value %g", out->group,
                           out->value);
    return NULL;
}

static failure *ask_own_groups(worker_pool *c, const request *o)
{
    const decomposition *d = c->problem;
    block_range own = worker_pool_own_groups(c);
    cuts_clear(&c->answers.cuts);
    if (own.count && d->oracle->prepare)
        TRY(d->oracle->prepare(d->problem, &c->query, o->kind != REQUEST_REFINE));
    double start = clock_seconds(), now = start, slowest = 0;
    for (int g = own.first; g < own.first + own.count; g++) {
        answer out = {.cuts = &c->answers.cuts, .group = g, .known = c->known[g]};
        TRY(ask_group(c, o, &out));
        c->answers.value[g] = out.value;
        c->answers.excess[g] = out.excess;
        c->answers.effort[g] = out.effort;
        double before = now;
        now = clock_seconds();
        slowest = fmax(slowest, now - before);
    }
    c->divisible = now - start - slowest;
    return NULL;
}

/* Every order opens with this roll call, and the answers to it close with one. All ranks hear
 * whether any has failed or was signalled, so that they leave or go on together. */
static failure *roll_call(worker_pool *c, failure *own)
{
    double flags[] = {own != NULL, c->interrupt && *c->interrupt};
    comm_sum(c->comm, flags, COUNT_OF(flags));
    c->answers.interrupted |= flags[1] > 0;
    return flags[0] > 0 ? comm_agree(c->comm, own) : own;
}

/* Collective: brings rank 0's message to all. */
static failure *announce(worker_pool *c, failure *own)
{
    if (own)
        c->message.count = 0;
    return roll_call(c, failure_first(own, comm_broadcast(c->comm, 0, &c->message)));
}

static failure *send_request(worker_pool *c, const request *o)
{
    if (c->comm->size == 1)
        return NULL;
    TRY(request_pack(o, &c->query, c->problem->price_count, c->group_count, &c->message));
    failure *failed = announce(c, NULL);
    c->dismissed = failed != NULL;
    return failed;
}

/* Rank 0's side of a roll call, after which the others have left if it failed. */
static failure *hear_from_all(worker_pool *c, failure *own)
{
    failure *failed = roll_call(c, own);
    c->dismissed = failed != NULL;
    return failed;
}

/* Answers travel up a binomial tree. A rank speaks for as many ranks, from itself on, as its lowest
 * set bit is worth, so their groups are one run and arrive in order. */
static int ranks_spoken_for(const worker_pool *c, int rank)
{
    int left = c->comm->size - rank;
    return rank && (rank & -rank) < left ? rank & -rank : left;
}

static block_range groups_spoken_for(const worker_pool *c, int rank)
{
    int first = c->first_group[rank];
    return (block_range){first, c->first_group[rank + ranks_spoken_for(c, rank)] - first};
}

static failure *collect_answers(worker_pool *c)
{
    int rank = c->comm->rank;
    failure *failed = NULL;
    for (int step = 1; step < ranks_spoken_for(c, rank); step *= 2) {
        failed = failure_first(failed, comm_receive(c->comm, rank + step, &c->message));
        if (!failed && !c->message.count)
            failed = failure_no_memory();
        if (!failed)
            failed = answers_unpack(&c->answers, groups_spoken_for(c, rank + step),
                                    c->problem->price_count, &c->message);
    }
    return failed;
}

/* Only a lack of memory can stop this, and an empty message tells of that. */
static void pass_answers_on(worker_pool *c)
{
    int rank = c->comm->rank;
    failure *failed = collect_answers(c);
    if (!failed)
        failed = answers_pack(&c->answers, groups_spoken_for(c, rank), !c->keep_cuts, &c->message);
    if (failed)
        c->message.count = 0;
    failure_free(failed);
    comm_send(c->comm, rank & (rank - 1), &c->message);
}

failure *worker_pool_ask(worker_pool *c, const request *o)
{
    TRY(send_request(c, o));
    TRY(hear_from_all(c, ask_own_groups(c, o)));
    return collect_answers(c);
}

static failure *save_own_group(worker_pool *c, int group, record *state)
{
    state->count = 0;
    if (owner_of(c, group) != c->comm->rank)
        return NULL;
    const oracle *ask = c->problem->oracle;
    return ask->save ? ask->save(state_of(c, group), state)
                     : archive_store(ask->cache, state_of(c, group), state);
}

static failure *load_own_group(const worker_pool *c, int group, const record *state)
{
    const oracle *ask = c->problem->oracle;
    return ask->load ? ask->load(state_of(c, group), state)
                     : archive_restore(ask->cache, state_of(c, group), state);
}

failure *worker_pool_save(worker_pool *c, int group, record *state)
{
    request o = {.kind = REQUEST_SAVE, .group = group};
    TRY(send_request(c, &o));
    TRY(hear_from_all(c, save_own_group(c, group, state)));
    return owner_of(c, group) ? comm_receive(c->comm, owner_of(c, group), state) : NULL;
}

failure *worker_pool_load(worker_pool *c, int group, const record *state)
{
    request o = {.kind = REQUEST_LOAD, .group = group};
    TRY(send_request(c, &o));
    if (owner_of(c, group) == 0)
        return hear_from_all(c, load_own_group(c, group, state));
    comm_send(c->comm, owner_of(c, group), state);
    return hear_from_all(c, NULL);
}

failure *worker_pool_summon(worker_pool *c, int summons)
{
    TRY(send_request(c, &(request){.kind = REQUEST_SUMMON, .group = summons}));
    return hear_from_all(c, NULL);
}

failure *worker_pool_dismiss(worker_pool *c, failure *failed)
{
    if (c->dismissed)
        return failed;
    c->message.count = 0;
    return announce(c, failed);
}

static failure *carry_out(worker_pool *c, request *o)
{
    TRY(request_unpack(o, &c->query, c->problem->price_count, c->group_count, &c->message));
    if (o->kind == REQUEST_SUMMON)
        return NULL;
    if (o->kind < REQUEST_SUMMON)
        return ask_own_groups(c, o);
    if (owner_of(c, o->group) != c->comm->rank)
        return NULL;
    if (o->kind == REQUEST_SAVE)
        return save_own_group(c, o->group, &c->message);
    TRY(comm_receive(c->comm, 0, &c->message));
    return load_own_group(c, o->group, &c->message);
}

failure *worker_pool_serve(worker_pool *c, int *summons)
{
    request o = {0};
    while (o.kind != REQUEST_SUMMON) {
        TRY(announce(c, NULL));
        if (c->message.count == 0)
            return NULL;
        TRY(roll_call(c, carry_out(c, &o)));
        if (o.kind < REQUEST_SUMMON)
            pass_answers_on(c);
        else if (o.kind == REQUEST_SAVE && owner_of(c, o.group) == c->comm->rank)
            comm_send(c->comm, 0, &c->message);
    }
    *summons = o.group;
    return NULL;
}
