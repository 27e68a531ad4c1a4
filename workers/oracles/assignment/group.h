/* A group of origins, with the steps that the plain and the refining oracle share. It is private to
 * this folder. */
#ifndef WALRAS_GROUP_H
#define WALRAS_GROUP_H

#include "common/base/sum.h"
#include "workers/oracles/assignment/state.h"

typedef struct origin_group {
    assignment *shared;
    int number;
    block_range origins;
    batch *batches; /* class after class */
    int batch_count;
    int *turn;     /* the batches in a shuffled order, so that neighbours are not swept in a row */
    int next_turn; /* where the next round starts */
    shift_log log;
    double **demand_step;            /* by class and pair, with elastic demand */
    double demand_excess;            /* what a step in demand would gain, as last measured */
    bool adjusted;                   /* the last round was such a step */
    const struct origin_group *base; /* the same origins in the case that was kept */
    bool carried;                    /* its flows are those of the last case in a series */
    struct origin_group *next_kept;
    arena memory;
} origin_group;

static inline int class_of(const assignment *a, const batch *b)
{
    return (int)(b->trips - a->now.classes);
}

static inline router *router_of(const assignment *a, const batch *b)
{
    return &a->routers[class_of(a, b)];
}

static inline link_load *loads_of(const assignment *a, int lane)
{
    return a->loads + (size_t)lane * (size_t)a->graph->node_count;
}

static inline bool batch_has_trips(const batch *b)
{
    const int *first = b->trips->demand.first + b->first_origin;
    return first[0] < first[b->origin_count];
}

/* Searches from the batch's origins, and returns the cost of their demand on shortest paths. */
double group_search(assignment *a, const batch *b);
/* After group_search, this loads the demand onto the shortest paths. The loads go to loads_of, and
 * their number for each lane to `count`. */
void group_load(assignment *a, const batch *b, int count[LANES]);

/* An answer is built batch by batch. The caller adds a batch's flows to the array that
 * group_total_for returns, and then calls group_add_batch. group_answer makes the cut. */
double *group_total_for(assignment *a, const batch *b);
void group_add_batch(const origin_group *g, const batch *b, precise_sum *constant);
failure *group_answer(assignment *a, precise_sum constant, answer *out);

/* Gives an origin's trips to the analysis, with its bush if the analysis needs that. */
failure *group_analyse_origin(assignment *a, const batch *b, int lane, const bush *flows,
                              double share);

#endif
