/* The one protocol between master and workers. Rank 0 broadcasts a request, every rank carries it
 * out for the groups that it owns, and the replies come back in group order. An empty request
 * ends the solve. */
#ifndef WALRAS_PROTOCOL_H
#define WALRAS_PROTOCOL_H

#include "common/contract/decomposition.h"

/* Those from SUMMON on carry no prices. */
typedef enum request_kind {
    REQUEST_EVALUATE,
    REQUEST_ENTER,
    REQUEST_REFINE,
    REQUEST_RECOVER,
    REQUEST_SUMMON, /* to a task of the master's, whose number is in `group` */
    REQUEST_SAVE,   /* one group; its owner replies with the group's state */
    REQUEST_LOAD    /* one group; its state follows, to its owner alone */
} request_kind;

typedef struct request {
    request_kind kind;
    int group;         /* for SAVE and LOAD */
    int stage, stages; /* for ENTER */
    const double
        *share; /* per group: of its last change, or for RECOVER of its answer; NULL for all */
} request;

/* The answers of all groups, or of those on one rank. */
typedef struct answers {
    cut_list cuts;
    double *value, *excess, *effort; /* by group */
    bool interrupted;                /* some rank was asked to stop */
} answers;

failure *query_create(query *m, arena *owner, const decomposition *d);
failure *answers_create(answers *a, arena *owner, int group_count);

failure *request_pack(const request *o, const query *m, int price_count, int group_count,
                      record *to);
/* Updates the query. Both point into the record afterwards. */
failure *request_unpack(request *o, query *m, int price_count, int group_count, const record *from);

failure *answers_pack(const answers *a, block_range groups, bool with_cuts, record *to);
failure *answers_unpack(answers *a, block_range groups, int price_count, const record *from);

#endif
