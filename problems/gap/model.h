/* Generalised assignment: give each job to one agent, within the agents' capacities, at least
 * cost. A pair of an agent and a job is an arc, numbered agent * jobs + job. */
#ifndef WALRAS_GAP_MODEL_H
#define WALRAS_GAP_MODEL_H

#include "common/data/record.h"

/* Uses and capacities are whole numbers of 1 / `scale`. */
typedef struct gap_model {
    int agents, jobs;
    const double *cost; /* by arc */
    const int64_t *use, *capacity;
    double scale, most_cost;
    record storage; /* owns the arrays of a model that was read; otherwise empty */
} gap_model;

/* Call this once the arrays are set. It sets `most_cost`, the cost of giving each job to its most
 * expensive agent, and fails as infeasible if some job fits no agent. */
failure *gap_model_complete(gap_model *w);

#endif
