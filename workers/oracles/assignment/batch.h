/* A batch is up to LANES neighbouring origins. It holds each one's flow on every link, and the
 * detours on which that flow can shift. */
#ifndef WALRAS_BATCH_H
#define WALRAS_BATCH_H

#include "common/data/record.h"
#include "workers/oracles/assignment/trips.h"

/* A detour is a pair of alternative segments, its sides, that part at one node and meet at another.
 * Shifting an origin's flow from one side to the other keeps its demand served. A cycle is a detour
 * with one side empty. */
typedef struct detour {
    int first; /* its links in the batch's list: one side, then the other */
    int length[2];
    uint8_t idle;           /* exact passes since it was last found or used */
    uint8_t poor_visits;    /* visits in a row that gained little */
    uint8_t skipped_sweeps; /* how many sweeps will skip it */
    uint64_t hash;          /* of its set of links */
    double surcharge;       /* on the first side, less that on the second */
} detour;

/* A row holds one link's flows from all origins of a batch. Rows are cut from large blocks of
 * memory, which all batches on a rank share. */
typedef struct row_pool {
    lanes *empty; /* the row of every link that a batch has never used */
    lanes *next, *end;
    arena memory;
} row_pool;

typedef struct batch {
    const trip_class *trips;
    int first_origin, origin_count;
    lanes **flow;           /* by link */
    lanes *const *borrowed; /* the rows of an earlier case, which are copied before they change */
    LIST(detour) detours;
    int_list links;
    int_list served;       /* in a series: each origin's destinations, with -1 after its last */
    double_list volumes;   /* and the trips to them that the flows carry */
    double excess, effort; /* at its last sweep */
    struct {
        size_t next; /* the next detour to visit */
        double excess, effort;
    } sweep; /* the sweep that is under way */
} batch;

failure *batch_create(batch *b, row_pool *pool, int link_count);
void batch_empty(batch *b, const row_pool *pool, int link_count);
void batch_free(batch *b);

/* Starts the batch from the flows of the same origins in an earlier case, and from those of their
 * detours that are still open. */
failure *batch_borrow(batch *b, row_pool *pool, const batch *from, int link_count);

/* Readies the batch's own detours for a case with other costs, in which they are all open. */
void batch_renew_detours(batch *b);

/* Gives each link a row of its own, unless it has one. */
failure *batch_use_links(batch *b, row_pool *pool, const int *links, int count);

static inline const int *detour_side(const batch *b, const detour *d, int side)
{
    return b->links.at + d->first + (side ? d->length[0] : 0);
}

/* Appends a detour like `shape` over these links, unless one of them is closed. */
failure *batch_add_detour(batch *b, row_pool *pool, detour shape, const int *links);

uint64_t detour_hash(const int *links, int count);

failure *batches_save(const batch *all, int count, int link_count, record *to);
failure *batches_load(batch *all, int count, row_pool *pool, int link_count, const record *from);

#endif
