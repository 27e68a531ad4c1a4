/* Hard capacities on the quantities of refining oracles, by the method of multipliers.
 *
 * Above a threshold, a price rises by a multiplier of  penalty (quantity - threshold).  The rounds
 * see that as part of the cost. After each pass the threshold moves, so that the multiplier of that
 * moment would stand with the quantity at its aim. The aim is a little below the capacity, so that
 * the quantities end up truly feasible.
 *
 * With prices g'(y) + multiplier, no quantity up to the capacity c earns more than
 * y g'(y) - g(y) + multiplier c,  which keeps the lower bound a proof. */
#ifndef WALRAS_METHODS_REFINEMENT_CAPACITIES_H
#define WALRAS_METHODS_REFINEMENT_CAPACITIES_H

#include "master/dual/dual.h"

/* The thresholds and penalties are in the workers' query. */
typedef struct capacities {
    dual *dual;
    double *miss; /* by price: how far off its aim the quantity was at the last pass */
} capacities;

/* Makes the dual's smooth term the augmented Lagrangian's. */
failure *capacities_create(capacities *c, dual *d);

typedef struct capacity_terms {
    double profit; /* h at the query's prices */
    double cost;   /* of the quantities; infinite if one is above its capacity */
    double slack;  /* the multipliers times the distances from the capacities */
} capacity_terms;

/* Sets the outcome's multipliers too. */
capacity_terms capacities_appraise(const capacities *c);
/* After a pass: moves the thresholds, and raises the penalties where that is needed. */
void capacities_adapt(capacities *c);

failure *capacities_save_or_load(capacities *c, stored_state *stored);

#endif
