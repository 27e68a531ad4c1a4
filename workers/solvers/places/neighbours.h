/* For each place, a list of the other places, nearest first. A list is only as long as it has been
 * asked to be. */
#ifndef WALRAS_NEIGHBOURS_H
#define WALRAS_NEIGHBOURS_H

#include "common/base/memory.h"
#include "common/base/ranking.h"
#include "common/data/metric.h"

typedef struct neighbour_list {
    ranked *at; /* the key is the distance times the place's weight; the place itself is listed */
    int count;
} neighbour_list;

typedef struct neighbours {
    const metric *metric;
    const double *weight;
    int first_length;
    neighbour_list *of;
    ranked *scratch;
} neighbours;

/* Free it after a failure too. */
failure *neighbours_create(neighbours *n, const metric *m, const double *weight, int first_length);
void neighbours_free(neighbours *n);
failure *neighbours_lengthen(neighbours *n, int place);

/* Lengthens the list until it has this entry. Entries must be asked for in turn, up to the number
 * of places. */
static inline failure *neighbours_reach(neighbours *n, int place, int entry)
{
    return entry < n->of[place].count ? NULL : neighbours_lengthen(n, place);
}

#endif
