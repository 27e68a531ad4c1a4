/* Elastic demand. At cost c a pair makes  q = most exp(-c / patience)  trips, and the trips that it
 * forgoes are a cost:  patience (most - q - q ln(most / q)),  the area under the inverse curve. */
#ifndef WALRAS_ELASTIC_H
#define WALRAS_ELASTIC_H

#include "workers/oracles/assignment/batch.h"
#include "workers/oracles/assignment/bush.h"
#include "workers/oracles/assignment/local_prices.h"

/* Each of these is for origin o, which the router searched from in this lane. */

/* The least that its pairs can pay, for travel and for trips forgone. */
double elastic_least_cost(const trip_class *c, const router *r, int lane, int o);
/* Sets the trips made to those wanted there, but not far below the volume: early prices can be
 * wild. */
void elastic_respond(const trip_class *c, const router *r, int lane, int o);
/* What responding would save. */
double elastic_excess(const trip_class *c, const router *r, int lane, int o);

/* The cost of the trips that origin o forgoes now. */
double elastic_forgone(const trip_class *c, int o);

typedef struct elastic_step {
    bush_maker bushes;
    double *inflow, *paid, *arriving; /* by node, and 0 between uses */
    double *change;                   /* by place in the bush */
} elastic_step;

failure *elastic_step_create(elastic_step *e, arena *owner, const graph *g);

/* Moves each origin's trips towards those wanted at their mean cost, along the flows that it has.
 * `step` gets the change for each of the batch's pairs. Returns what there was to gain. */
double elastic_adjust(elastic_step *e, batch *b, local_prices *prices, double *step);
/* Undoes all but a share of that. */
void elastic_take_back(elastic_step *e, batch *b, double *step, double share);

#endif
