#include "problems/gap/agents.h"

#include <math.h>

/* The newest answer's share of the running mean. */
static const double NEWEST_SHARE = 0.05;

failure *agents_create(agent_oracle *m, const gap_model *w)
{
    m->model = w;
    NEW(&m->memory, m->capacity_price, w->agents);
    NEW(&m->memory, m->first, w->agents + 1);
    NEW(&m->memory, m->room, w->agents);
    NEW(&m->memory, m->job, w->agents * w->jobs);
    NEW(&m->memory, m->use, w->agents * w->jobs);
    NEW(&m->memory, m->agent_of, w->jobs);
    NEW(&m->memory, m->index, w->jobs);
    NEW(&m->memory, m->demand, w->jobs);
    NEW(&m->memory, m->profit, w->jobs);
    NEW(&m->memory, m->slope, w->jobs);
    return NULL;
}

void agents_free(agent_oracle *m)
{
    packer_free(&m->packer);
    arena_free(&m->memory);
}

static bool is_open(const agent_oracle *m, const int *allowed, int agent, int k)
{
    int arc = agent * m->model->jobs + k;
    return m->agent_of[k] < 0 && (!allowed || arcs_have(allowed, arc)) &&
           m->model->use[arc] <= m->room[agent];
}

/* Settles the jobs that have one agent left. Returns how many, or -1 if a job has none. */
static int settle_jobs(agent_oracle *m, const int *allowed)
{
    const gap_model *w = m->model;
    int settled = 0;
    for (int k = 0; k < w->jobs; k++) {
        int choices = 0, agent = 0;
        for (int i = 0; i < w->agents && choices < 2 && m->agent_of[k] < 0; i++)
            if (is_open(m, allowed, i, k)) {
                choices++;
                agent = i;
            }
        if (m->agent_of[k] >= 0 || choices > 1)
            continue;
        if (choices == 0)
            return -1;
        m->agent_of[k] = agent;
        m->room[agent] -= w->use[agent * w->jobs + k];
        m->settled_cost += w->cost[agent * w->jobs + k];
        settled++;
    }
    return settled;
}

bool agents_restrict(agent_oracle *m, const int *allowed)
{
    const gap_model *w = m->model;
    int count = 0, settled = allowed != NULL;
    m->settled_cost = 0;
    COPY(m->room, w->capacity, w->agents);
    for (int k = 0; k < w->jobs; k++)
        m->agent_of[k] = -1;
    while (settled > 0)
        settled = settle_jobs(m, allowed);
    for (int k = 0; k < w->jobs; k++)
        m->demand[k] = m->agent_of[k] < 0;
    for (int i = 0; i < w->agents; i++) {
        for (int k = 0; k < w->jobs; k++)
            if (is_open(m, allowed, i, k)) {
                m->job[count] = k;
                m->use[count++] = w->use[i * w->jobs + k];
            }
        m->first[i + 1] = count;
    }
    return settled == 0;
}

knapsack agents_knapsack(agent_oracle *m, int agent, const double *price)
{
    const int first = m->first[agent], count = m->first[agent + 1] - first, *jobs = m->job + first;
    const double *cost = m->model->cost + (size_t)agent * (size_t)m->model->jobs;
    for (int e = 0; e < count; e++)
        m->profit[e] = price[jobs[e]] - cost[jobs[e]];
    return (knapsack){count, m->profit, m->use + first, .capacity = m->room[agent]};
}

/* Adds packing j to `slope`, which counts the times that each job is taken. Returns its cost. */
static double take_packing(agent_oracle *m, int agent, int j)
{
    const cut_list *found = &m->packer.packings;
    const cut *c = &found->cuts.at[j];
    double cost = 0;
    for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
        int k = m->job[m->first[agent] + found->index.at[e]];
        m->slope[k]--;
        cost += m->model->cost[agent * m->model->jobs + k];
    }
    return cost;
}

static void update_mean(agent_oracle *m, int agent, int pass)
{
    const cut_list *found = &m->packer.packings;
    double *mean = m->mean + m->first[agent], share = fmax(NEWEST_SHARE, 1.0 / (pass + 1));
    for (int e = 0; e < m->first[agent + 1] - m->first[agent]; e++)
        mean[e] *= 1 - share;
    for (int e = 0; e < found->cuts.at[0].length; e++)
        mean[found->index.at[e]] += share;
}

static failure *close_cut(agent_oracle *m, double cost, answer *out)
{
    TRY(cuts_add_dense(out->cuts, (cut){.group = out->group, .constant = cost}, m->slope,
                       m->model->jobs));
    ZERO(m->slope, m->model->jobs);
    return NULL;
}

static failure *evaluate(void *state, const query *call, answer *out)
{
    const block_run *run = state;
    agent_oracle *m = run->problem;
    int last = run->blocks.first + run->blocks.count - 1;
    double cost = 0;
    for (int agent = run->blocks.first; agent <= last; agent++) {
        knapsack k = agents_knapsack(m, agent, call->price);
        /* Besides its best packing, an agent gives those whose value falls short of it by less than
         * its share of the gain that the model predicts. */
        k.runners_up = run->blocks.count == 1 && call->accuracy > 0 ? m->runners_up : 0;
        k.margin = PROMISE_PER_ACCURACY * call->accuracy / m->model->agents;
        TRY(knapsack_solve(&m->packer, &k));
        out->value -= m->packer.packings.cuts.at[0].constant;
        cost += take_packing(m, agent, 0);
        if (m->mean)
            update_mean(m, agent, call->pass);
    }
    TRY(close_cut(m, cost, out));
    for (int j = 1; j < cuts_count(&m->packer.packings); j++)
        TRY(close_cut(m, take_packing(m, last, j), out));
    return NULL;
}

void agents_decompose(agent_oracle *m, decomposition *d)
{
    static const oracle AGENTS = {.open = block_run_open, .close = free, .evaluate = evaluate};
    *d = (decomposition){.price_count = m->model->jobs,
                         .block_count = m->model->agents,
                         .default_groups = m->model->agents,
                         .smooth = smooth_linear(m->demand),
                         .primal = PRIMAL_IN_CUTS,
                         .steps = &MANY_CUTS_STEPS,
                         .oracle = &AGENTS,
                         .problem = m};
}
