#include "master/cuts/distributed_cuts.h"

#include "master/driver/method.h"

#include <math.h>

/* With fewer groups than this, even sparse cuts are best kept on rank 0, where the Newton system
 * can be solved in the space of the cuts. */
enum { MANY_GROUPS = 32 };

/* Distributed cuts are stored in slices, each with those of a run of groups. */
enum { FEWEST_SLICES = 8, CUTS_PER_SLICE = 50000 };

void distributed_cuts_create(distributed_cuts *c, master_run *run)
{
    const decomposition *d = run->problem;
    int groups = run->workers.group_count;
    *c = (distributed_cuts){.run = run, .alone = COMM_SELF};
    c->by_block = d->sparse_cuts && groups == d->block_count && groups >= MANY_GROUPS;
    c->distributed =
        run->method->serve && (c->by_block || run->settings->factoring == FACTOR_SCALAPACK);
    c->holders = c->distributed ? run->comm : &c->alone;
    c->pool.keep_duplicates = run->settings->keep_duplicates;
    run->workers.keep_cuts = c->distributed;
}

void distributed_cuts_free(distributed_cuts *c)
{
    pool_free(&c->pool);
    cuts_free(&c->gathered);
}

block_range distributed_cuts_own_groups(const distributed_cuts *c)
{
    const worker_pool *workers = &c->run->workers;
    return c->distributed ? worker_pool_own_groups(workers)
                          : (block_range){0, workers->group_count};
}

failure *distributed_cuts_summon(distributed_cuts *c, int task)
{
    return c->distributed ? worker_pool_summon(&c->run->workers, task) : NULL;
}

static failure *pack_inputs(const task_input *inputs, size_t count, record *to)
{
    to->count = 0;
    for (size_t k = 0; k < count; k++)
        RECORD_PUT(to, "input", (const char *)inputs[k].at, inputs[k].size);
    return NULL;
}

static void unpack_inputs(const task_input *inputs, size_t count, const record *from)
{
    const field *next = NULL;
    for (size_t k = 0; k < count; k++) {
        next = record_next(from, next);
        memcpy(inputs[k].at, next + 1, inputs[k].size);
    }
}

failure *distributed_cuts_share(distributed_cuts *c, const task_input *inputs, size_t count)
{
    const comm *all = c->holders;
    record *message = &c->run->workers.message;
    if (all->size == 1)
        return NULL;
    TRY(comm_agree(all, all->rank == 0 ? pack_inputs(inputs, count, message) : NULL));
    TRY(comm_agree(all, comm_broadcast(all, 0, message)));
    if (all->rank > 0)
        unpack_inputs(inputs, count, message);
    return NULL;
}

static failure *append_saved(const distributed_cuts *c, cut_list *list, const record *from)
{
    return cuts_load(list, from, c->run->problem->price_count, c->run->workers.group_count);
}

failure *distributed_cuts_concatenate(distributed_cuts *c, cut_list *list)
{
    const comm *all = c->holders;
    record *message = &c->run->workers.message;
    message->count = 0;
    TRY(comm_agree(all, all->rank > 0 ? cuts_save(list, message) : NULL));
    failure *failed = NULL;
    if (all->rank > 0)
        comm_send(all, 0, message);
    for (int rank = 1; all->rank == 0 && rank < all->size; rank++) {
        failed = failure_first(failed, comm_receive(all, rank, message));
        failed = failed ? failed : append_saved(c, list, message);
    }
    return comm_agree(all, failed);
}

static failure *gather_on_holders(distributed_cuts *c, block_range groups)
{
    TRY(distributed_cuts_share(c, &TASK_INPUT(&groups, 1), 1));
    cuts_clear(&c->gathered);
    TRY(comm_agree(c->holders, cuts_copy_groups(&c->gathered, &c->pool.cuts, groups)));
    return distributed_cuts_concatenate(c, &c->gathered);
}

failure *distributed_cuts_gather(distributed_cuts *c, block_range groups)
{
    TRY(distributed_cuts_summon(c, TASK_GATHER_CUTS));
    return gather_on_holders(c, groups);
}

static failure *broadcast_gathered(distributed_cuts *c)
{
    const comm *all = c->holders;
    record *message = &c->run->workers.message;
    message->count = 0;
    TRY(comm_agree(all, all->rank == 0 ? cuts_save(&c->gathered, message) : NULL));
    failure *failed = comm_broadcast(all, 0, message);
    if (!failed && all->rank > 0) {
        cuts_clear(&c->gathered);
        failed = append_saved(c, &c->gathered, message);
    }
    return comm_agree(all, failed);
}

/* Each holder takes the cuts of its own groups from those that rank 0 has in `gathered`. */
static failure *scatter_on_holders(distributed_cuts *c)
{
    if (c->holders->size > 1)
        TRY(broadcast_gathered(c));
    failure *failed = cuts_copy_groups(&c->pool.cuts, &c->gathered, distributed_cuts_own_groups(c));
    cuts_free(&c->gathered);
    return comm_agree(c->holders, failed);
}

failure *distributed_cuts_serve(distributed_cuts *c, int task)
{
    return task == TASK_GATHER_CUTS ? gather_on_holders(c, (block_range){0})
                                    : scatter_on_holders(c);
}

static failure *save_slice(distributed_cuts *c, int slice, int slices, record *to)
{
    int64_t groups = c->run->workers.group_count;
    int first = (int)(groups * slice / slices), end = (int)(groups * (slice + 1) / slices);
    TRY(distributed_cuts_gather(c, (block_range){first, end - first}));
    TRY(cuts_save(&c->gathered, to));
    cuts_free(&c->gathered);
    return NULL;
}

static failure *load_slice(distributed_cuts *c, const record *from)
{
    TRY(append_saved(c, &c->gathered, from));
    TRY(distributed_cuts_summon(c, TASK_SCATTER_CUTS));
    return scatter_on_holders(c);
}

/* The slices pass through rank 0 one at a time, so it never holds all cuts. */
static failure *save(distributed_cuts *c, stored_state *stored, record *section)
{
    const master_run *run = c->run;
    double wanted = fmin(FEWEST_SLICES + run->now.cuts / CUTS_PER_SLICE, run->workers.group_count);
    int slices = c->distributed && stored->file ? (int)wanted : 0;
    TRY(stored_optional_count(stored, "cut_slices", &slices));
    for (int k = 0; k < slices; k++) {
        section->count = 0;
        TRY(save_slice(c, k, slices, section));
        TRY(store_write(stored->file, stored_section_name("cuts", k).text, section));
    }
    return slices ? cuts_save(&(cut_list){0}, stored->fields) : save_slice(c, 0, 1, stored->fields);
}

static failure *load(distributed_cuts *c, stored_state *stored, record *section)
{
    int slices = 0;
    TRY(stored_optional_count(stored, "cut_slices", &slices));
    TRY(load_slice(c, stored->fields));
    for (int k = 0; k < slices; k++) {
        TRY(store_read(stored->file, stored_section_name("cuts", k).text, section));
        TRY(load_slice(c, section));
    }
    return NULL;
}

failure *distributed_cuts_save_or_load(distributed_cuts *c, stored_state *stored)
{
    record section = {0};
    failure *failed = (stored->loading ? load : save)(c, stored, &section);
    record_free(&section);
    return failed;
}
