/* Fits a batch's flows to a new demand, in place. At each node an origin's trips keep the
 * proportions in which they arrive over the links, so the flows stay close to an equilibrium. */
#ifndef WALRAS_RESCALE_H
#define WALRAS_RESCALE_H

#include "workers/oracles/assignment/batch.h"

typedef struct rescaler {
    const graph *graph;
    lanes *arriving;   /* by node, and 0 between uses: the trips that end at it or beyond */
    lane_set *pending; /* by link: the origins whose flow on it is not yet scaled */
    lane_set *waiting; /* by node: those with such flow into it */
    int *queue, *path, *place;
    bool *queued;
    int queue_start, queue_length;
    int *stranded, stranded_count; /* the nodes where trips are left in `arriving` */
    int first[2], *destination;    /* for rescale_take_stranded */
    double *volume;
} rescaler;

failure *rescaler_create(rescaler *s, arena *owner, const graph *g);

/* Notes the demand that the batch's flows now carry. */
failure *rescale_note_demand(batch *b);
/* The batch owns its rows, and its `trips` are the new demand. Trips that no earlier flow leads to
 * are left stranded. If there are any, the caller takes those of every lane, and routes them.
 * Returns whether the demand has changed. */
bool rescale_batch(rescaler *s, batch *b, const lanes *empty);
/* The demand of one origin, which is valid until the next call. */
demand rescale_take_stranded(rescaler *s, int lane, int *origin);

#endif
