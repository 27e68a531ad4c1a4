/* Measures how much integer columns in the second stage add to the cost of its LPs, over a group of
 * scenarios. Where the first-stage decisions that matter are binary, that gives Laporte and
 * Louveaux's cut. */
#ifndef WALRAS_INTEGRALITY_H
#define WALRAS_INTEGRALITY_H

#include "workers/oracles/scenarios/recourse.h"
#include "workers/oracles/scenarios/stage_lp.h"

typedef struct integrality {
    block_range events;
    stage_lp lp;
    double *value; /* by site */
    bool *enters;  /* by column of the first stage */

    /* The members below are for the present x, and for the scenarios that have been solved. */
    double *x;
    int solved;
    double least, most; /* proven, and in the solutions found; infinite if the last has none */
    arena memory;
} integrality;

/* Tells whether the model has two stages, and only binary columns of the first enter the second. */
bool integrality_applies(const event_tree *t);

/* Close it after a failure too. */
failure *integrality_open(integrality *w, const event_tree *t, block_range events);
void integrality_close(integrality *w);

failure *integrality_archive(integrality *w, archive *a);

/* Solves the integer programs at x, where all their LPs must have an optimum. A second call for the
 * same x continues where the first stopped. */
failure *integrality_measure(integrality *w, recourse_request asked);

/* Adds to a cut's slope so that, at any other binary decisions, the cut is lower by `fall` or more.
 */
void integrality_tilt(const integrality *w, double fall, double *slope);

#endif
