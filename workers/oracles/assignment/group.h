/* A group of origins, and what the oracles of an assignment share. Private to this folder. */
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

/* Brings the class's router to the batch, and returns the least cost of its demand. */
double group_search(assignment *a, const batch *b);
/* Then fills loads_of with the shortest paths of the trips that are wanted. */
void group_load(assignment *a, const batch *b, int count[LANES]);

/* An answer is put together in order of the batches: flows are added to the array that this gives,
 * and group_add_batch follows. */
double *group_total_for(assignment *a, const batch *b);
void group_add_batch(const origin_group *g, const batch *b, precise_sum *constant);
failure *group_answer(assignment *a, precise_sum constant, answer *out);

/* Gives the analysis an origin's trips, and its bush if it wants that. */
failure *group_analyse_origin(assignment *a, const batch *b, int lane, const bush *flows,
                              double share);

#endif
