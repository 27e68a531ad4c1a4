/* Generalised assignment: give each job to one agent, within the agents' capacities, at least cost.
 * A pair of an agent and a job is an arc, numbered agent * jobs + job. */
#ifndef WALRAS_GAP_H
#define WALRAS_GAP_H

#include "problems/search/search.h"
#include "workers/solvers/knapsack/knapsack.h"

extern const family GAP;

#define GAP_RESULT_FILE "assignment.csv"
#define GAP_RESULT_HEADER "job,agent,cost,use"

/* Uses and capacities are whole numbers of 1 / `scale`. */
typedef struct gap_model {
    int agents, jobs;
    const double *cost; /* by arc */
    const int64_t *use, *capacity;
    double scale, most_cost;
    record storage;
} gap_model;

/* Collective. Free `storage` after a failure too. */
failure *gap_read(job *j, gap_model *w);

/* ---- capacity_prices.c ---- */

/* Collective. Solves the linear relaxation through prices on the capacities, the `capacity_price`.
 */
failure *capacity_prices_find(const gap_model *w, const comm *t, const settings *given,
                              double *capacity_price);
/* The jobs' prices that go with them. Returns how far the best prices may be expected. */
double capacity_prices_for_jobs(const gap_model *w, const double *capacity_price, double *price);

/* ---- agents.c: the relaxation with a price on each job, and a knapsack for each agent ---- */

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

/* ---- tabu.c ---- */

/* Improves `agent_of`, which may overload agents, along the open arcs. Offers what it finds. */
failure *tabu_search(const agent_oracle *m, int *agent_of, double work, uint64_t seed, tree *t);

/* ---- branch.c: the search, whose state is a agent_oracle ---- */

failure *assignments_begin(void *state, const outcome *relaxed, tree *t);
failure *assignments_expand(void *state, const node *n, tree *t);

#endif
