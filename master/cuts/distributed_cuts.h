/* The cuts of a run, and the ranks that hold them.
 *
 * Where the cuts are distributed, each rank keeps those of its own groups, and all ranks take part
 * in every task that touches cuts. Rank 0 still decides: it summons the others to the task, and
 * sends them what the task depends on. Otherwise rank 0 holds all cuts and does the same alone. */
#ifndef WALRAS_CUTS_DISTRIBUTED_CUTS_H
#define WALRAS_CUTS_DISTRIBUTED_CUTS_H

#include "master/cuts/pool.h"
#include "master/driver/run.h"
#include "master/driver/stored_state.h"

typedef struct distributed_cuts {
    master_run *run;
    bool by_block;       /* the cuts are sparse, and each of many blocks is a group */
    bool distributed;    /* each rank keeps the cuts of its own groups */
    const comm *holders; /* the ranks that keep cuts */
    comm alone;
    pool pool;         /* this rank's cuts */
    cut_list gathered; /* on rank 0, after distributed_cuts_gather */
} distributed_cuts;

/* Whoever builds on this module numbers further tasks from CUT_TASKS_END. */
enum { TASK_GATHER_CUTS = 1, TASK_SCATTER_CUTS, CUT_TASKS_END };

void distributed_cuts_create(distributed_cuts *c, master_run *run);
void distributed_cuts_free(distributed_cuts *c);

/* The groups whose cuts this rank holds. */
block_range distributed_cuts_own_groups(const distributed_cuts *c);

/* Rank 0: has the other holders call their method's `serve` with this task. */
failure *distributed_cuts_summon(distributed_cuts *c, int task);
failure *distributed_cuts_serve(distributed_cuts *c, int task);

/* Something that a task depends on. */
typedef struct task_input {
    void *at;
    size_t size;
} task_input;

#define TASK_INPUT(pointer, count) ((task_input){pointer, (size_t)(count) * sizeof *(pointer)})

/* Collective over the holders: copies the inputs from rank 0 to the others. */
failure *distributed_cuts_share(distributed_cuts *c, const task_input *inputs, size_t count);
/* Collective over the holders: appends the other ranks' lists to that of rank 0. */
failure *distributed_cuts_concatenate(distributed_cuts *c, cut_list *list);

/* Rank 0: fills `gathered` with the cuts of these groups. */
failure *distributed_cuts_gather(distributed_cuts *c, block_range groups);
failure *distributed_cuts_save_or_load(distributed_cuts *c, stored_state *stored);

#endif
