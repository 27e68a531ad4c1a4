/* The workers of one solve. Every rank has a worker pool; rank 0 sends the requests and does its
 * own share, while the others sit in worker_pool_serve. */
#ifndef WALRAS_WORKER_POOL_H
#define WALRAS_WORKER_POOL_H

#include "common/comm/comm.h"
#include "workers/dispatch/protocol.h"

#include <signal.h>

typedef struct worker_pool {
    const comm *comm;
    const decomposition *problem;
    const volatile sig_atomic_t *interrupt; /* set by the caller's signal handler; may be NULL */
    int group_count;
    int *first_block; /* by group, and one more */
    int *first_group; /* by rank, and one more */
    void **states;    /* of this rank's groups */
    query query;      /* on rank 0, the master writes it */
    answers answers;
    bool keep_cuts; /* cuts stay on the rank that made them */
    double *known;  /* by group, on its own rank: see `answer` */
    double
        divisible; /* seconds in the last request for all of this rank's groups but the slowest */
    record message;
    bool dismissed; /* the other ranks have left already, on hearing of a failure */
    arena memory;
} worker_pool;

/* `group_count` is at most the number of blocks. Free the worker pool after a failure too. */
failure *worker_pool_create(worker_pool *c, const comm *t, const decomposition *d, int group_count);
void worker_pool_free(worker_pool *c);

block_range worker_pool_own_groups(const worker_pool *c);

/* Rank 0: a request with prices, at c->query. Fills c->answers. */
failure *worker_pool_ask(worker_pool *c, const request *o);
failure *worker_pool_save(worker_pool *c, int group, record *state);
failure *worker_pool_load(worker_pool *c, int group, const record *state);

/* Rank 0: ends worker_pool_serve on the others. Both return the failure that ended the solve. */
failure *worker_pool_dismiss(worker_pool *c, failure *failed);
failure *worker_pool_serve(worker_pool *c, int *summons);

/* Rank 0: has worker_pool_serve return on the others with this in `summons`, which it otherwise
 * leaves. */
failure *worker_pool_summon(worker_pool *c, int summons);

#endif
