/* Multicommodity flow: linear costs under capacities, or Kleinrock's or BPR's delay. */
#ifndef WALRAS_FLOW_MODEL_H
#define WALRAS_FLOW_MODEL_H

#include "common/data/multiflow.h"

/* The thesis's parameters for BPR. */
#define FLOW_BPR_B 0.15
#define FLOW_BPR_POWER 4

typedef enum flow_cost { COST_LINEAR, COST_KLEINROCK, COST_BPR } flow_cost;

/* Whether each commodity is one pair of nodes and all see the same links, each with a cost of 0 or
 * more and a capacity of its own. Offer a is then link a's, and commodities need only shortest
 * paths. */
bool flow_is_pairs(const multiflow *f);

/* For such a problem. False if the commodity has nothing to send. */
bool flow_pair(const multiflow *f, int commodity, int *from, int *to, double *volume);
double flow_link_capacity(const multiflow *f, int link);

#endif
