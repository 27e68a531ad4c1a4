/* The workers of one solve. Every rank has a crew; rank 0 gives the orders and does its own share,
 * while the others sit in crew_serve. */
#ifndef WALRAS_CREW_H
#define WALRAS_CREW_H

#include "common/comm/comm.h"
#include "workers/dispatch/protocol.h"

#include <signal.h>

typedef struct crew {
    const team *team;
    const decomposition *problem;
    const volatile sig_atomic_t *interrupt; /* set by the caller's signal handler; may be NULL */
    int group_count;
    int *first_block; /* by group, and one more */
    int *first_group; /* by rank, and one more */
    void **states;    /* of this rank's groups */
    market market;    /* on rank 0, the master writes it */
    answers answers;
    bool keep_cuts;   /* cuts stay on the rank that made them */
    double *known;    /* by group, on its own rank: see `answer` */
    double divisible; /* seconds in the last order for all of this rank's groups but the slowest */
    record message;
    bool dismissed; /* the other ranks have left already, on hearing of a failure */
    arena memory;
} crew;

/* `group_count` is at most the number of blocks. Free the crew after a failure too. */
failure *crew_create(crew *c, const team *t, const decomposition *d, int group_count);
void crew_free(crew *c);

block_range crew_own_groups(const crew *c);

/* Rank 0: an order with prices, at c->market. Fills c->answers. */
failure *crew_ask(crew *c, const order *o);
failure *crew_save(crew *c, int group, record *state);
failure *crew_load(crew *c, int group, const record *state);

/* Rank 0: ends crew_serve on the others. Both return the failure that ended the solve. */
failure *crew_dismiss(crew *c, failure *failed);
failure *crew_serve(crew *c, int *summons);

/* Rank 0: has crew_serve return on the others with this in `summons`, which it otherwise leaves. */
failure *crew_summon(crew *c, int summons);

#endif
