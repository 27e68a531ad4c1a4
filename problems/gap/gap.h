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
typedef struct workforce {
    int agents, jobs;
    const double *cost; /* by arc */
    const int64_t *use, *capacity;
    double scale, most_cost;
    record storage;
} workforce;

/* Collective. Free `storage` after a failure too. */
failure *workforce_read(job *j, workforce *w);

/* ---- rents.c ---- */

/* Collective. Solves the linear relaxation through prices on the capacities, the `rent`. */
failure *rents_find(const workforce *w, const comm *t, const settings *given, double *rent);
/* The jobs' prices that go with them. Returns how far the best prices may be expected. */
double rents_price_jobs(const workforce *w, const double *rent, double *price);

/* ---- agents.c: the relaxation with a price on each job, and a knapsack for each agent ---- */

typedef struct job_market {
    const workforce *force;
    double *rent;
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
} job_market;

/* Sets of arcs have a bit for each. */
static inline bool arcs_have(const int *set, int arc)
{
    return (unsigned)set[arc / 32] >> arc % 32 & 1;
}

static inline void arcs_remove(int *set, int arc)
{
    set[arc / 32] = (int)((unsigned)set[arc / 32] & ~(1U << arc % 32));
}

static inline double agents_rented_cost(const job_market *m, int agent, int k)
{
    int arc = agent * m->force->jobs + k;
    return m->force->cost[arc] + m->rent[agent] * (double)m->force->use[arc];
}

failure *agents_create(job_market *m, const workforce *w);
/* Leaves only these arcs open; NULL for all. False if they plainly allow no solution. */
bool agents_restrict(job_market *m, const int *allowed);
void agents_decompose(job_market *m, decomposition *d);
/* The agent's knapsack at these prices, whose items are its open arcs. */
knapsack agents_knapsack(job_market *m, int agent, const double *price);
void agents_free(job_market *m);

/* ---- tabu.c ---- */

/* Improves `agent_of`, which may overload agents, along the open arcs. Offers what it finds. */
failure *tabu_search(const job_market *m, int *agent_of, double work, uint64_t seed, tree *t);

/* ---- branch.c: the search, whose study is a job_market ---- */

failure *assignments_begin(void *study, const outcome *relaxed, tree *t);
failure *assignments_expand(void *study, const node *n, tree *t);

failure *gap_verify(job *j, const stored_result *result, json_t *findings);

extern const option_spec AGENCY_OPTIONS[];
failure *agency_generate(const options *o, const char *folder, const notifier *written);

#endif
