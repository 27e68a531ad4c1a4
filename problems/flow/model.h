/* Multicommodity flow: linear costs under capacities, or Kleinrock's or BPR's delay. */
#ifndef WALRAS_FLOW_H
#define WALRAS_FLOW_H

#include "common/data/multiflow.h"
#include "problems/family/job.h"

extern const family FLOW;

#define FLOW_LINKS_FILE "link_flows.csv"
#define FLOW_PATHS_FILE "paths.csv"

/* The thesis's parameters for BPR. */
#define FLOW_BPR_B 0.15
#define FLOW_BPR_POWER 4

typedef enum flow_cost { COST_LINEAR, COST_KLEINROCK, COST_BPR } flow_cost;

flow_cost flow_cost_of(const job *j);

/* Reads the job's inputs, in whichever format they are, and scales the demand. Nodes, links and
 * commodities are numbered from 0. Free the problem after a failure too. */
failure *flow_read(job *j, multiflow *f);
/* Where most numbers name no node, numbers the nodes afresh and in the same order. */
failure *flow_drop_unused_nodes(job *j, multiflow *f);

/* Whether each commodity is one pair of nodes and all see the same links, each with a cost of 0 or
 * more and a capacity of its own. Offer a is then link a's, and commodities need only shortest
 * paths. */
bool flow_is_pairs(const multiflow *f);

/* For such a problem. False if the commodity has nothing to send. */
bool flow_pair(const multiflow *f, int commodity, int *from, int *to, double *volume);
double flow_link_capacity(const multiflow *f, int link);

#endif
