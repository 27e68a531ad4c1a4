/* Elastic demand. At cost c a pair makes  q = most exp(-c / cost_scale)  trips. The trips that it
 * forgoes count as a cost, the area under the inverse demand curve: cost_scale (most - q - q
 * ln(most / q)). */
#ifndef WALRAS_ELASTIC_H
#define WALRAS_ELASTIC_H

#include "workers/oracles/assignment/batch.h"
#include "workers/oracles/assignment/bush.h"
#include "workers/oracles/assignment/local_prices.h"

/* The next three functions are for origin o, which the router has searched from in this lane. */

/* Returns the least that the origin's pairs can pay, for travel and for trips forgone. */
double elastic_least_cost(const trip_class *c, const router *r, int lane, int o);
/* Sets the trips made to the demand at the shortest paths' costs. They stay near the given volume
 * or above it, because early prices can be far too high. */
void elastic_respond(const trip_class *c, const router *r, int lane, int o);
/* Returns the cost that elastic_respond would save. */
double elastic_excess(const trip_class *c, const router *r, int lane, int o);

/* The cost of the trips that origin o forgoes now. */
double elastic_forgone(const trip_class *c, int o);

typedef struct elastic_step {
    bush_maker bushes;
    double *inflow, *paid, *arriving; /* by node, and 0 between uses */
    double *change;                   /* by place in the bush */
} elastic_step;

failure *elastic_step_create(elastic_step *e, arena *owner, const graph *g);

/* Moves each origin's trips towards the demand at their mean cost, along the flows that the origin
 * has. `step` gets the change for each of the batch's pairs. Returns the gain that was possible. */
double elastic_adjust(elastic_step *e, batch *b, local_prices *prices, double *step);
/* Undoes the last elastic_adjust, except for this share of it. */
void elastic_take_back(elastic_step *e, batch *b, double *step, double share);

#endif
