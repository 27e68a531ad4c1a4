/* What whole numbers in the second stage add to the cost of its LPs, over a group of scenarios.
 * Where the decisions that it depends on are binary, that gives Laporte and Louveaux's cut. */
#ifndef WALRAS_INTEGRALITY_H
#define WALRAS_INTEGRALITY_H

#include "workers/oracles/scenarios/recourse.h"
#include "workers/oracles/scenarios/stage_lp.h"

typedef struct integrality {
    block_range events;
    stage_lp lp;
    double *value; /* by site */
    bool *enters;  /* by column of the first stage */

    /* At the present x, over the scenarios that are solved. */
    double *x;
    int solved;
    double least, most; /* proven, and in the solutions found; infinite if the last has none */
    arena memory;
} integrality;

/* For two stages, where only binary columns of the first enter the second. */
bool integrality_applies(const event_tree *t);

/* Close it after a failure too. */
failure *integrality_open(integrality *w, const event_tree *t, block_range events);
void integrality_close(integrality *w);

failure *integrality_archive(integrality *w, archive *a);

/* All LPs must have an optimum at x. Asked again, it goes on from where it stopped. */
failure *integrality_measure(integrality *w, recourse_request asked);

/* Adds to a cut's slope so that, at any other binary decisions, the cut is lower by `fall` or more.
 */
void integrality_tilt(const integrality *w, double fall, double *slope);

#endif
