/* The relaxation with a price on each job, and a knapsack for each agent. */
#ifndef WALRAS_GAP_AGENTS_H
#define WALRAS_GAP_AGENTS_H

#include "common/contract/decomposition.h"
#include "problems/gap/model.h"
#include "workers/solvers/knapsack/knapsack.h"

typedef struct agent_oracle {
    const gap_model *model;
    double *capacity_price;
    /* What a node has left open: the arcs of jobs with a choice, agent by agent. */
    int *first, *job, *agent_of; /* the last is -1 for a job with a choice */
    int64_t *use, *room;
    double *demand, settled_cost;
    double *profit, *slope;
    int *index;
    int runners_up;
    double *mean; /* optional, by arc as listed: a running mean of the answers */
    packer packer;
    arena memory;
} agent_oracle;

/* Sets of arcs have a bit for each. */
static inline bool arcs_have(const int *set, int arc)
{
    return (unsigned)set[arc / 32] >> arc % 32 & 1;
}

static inline void arcs_remove(int *set, int arc)
{
    set[arc / 32] = (int)((unsigned)set[arc / 32] & ~(1U << arc % 32));
}

static inline double agents_priced_cost(const agent_oracle *m, int agent, int k)
{
    int arc = agent * m->model->jobs + k;
    return m->model->cost[arc] + m->capacity_price[agent] * (double)m->model->use[arc];
}

failure *agents_create(agent_oracle *m, const gap_model *w);
/* Leaves only these arcs open; NULL for all. False if they plainly allow no solution. */
bool agents_restrict(agent_oracle *m, const int *allowed);
void agents_decompose(agent_oracle *m, decomposition *d);
/* The agent's knapsack at these prices, whose items are its open arcs. */
knapsack agents_knapsack(agent_oracle *m, int agent, const double *price);
void agents_free(agent_oracle *m);

#endif
