/* The other way to relax the problem: each agent charges a price for its capacity, and each job
 * goes where it is cheapest. That has few prices, and its optimum is close to that of the
 * knapsacks. */
#include "problems/gap/capacity_prices.h"

#include "common/base/sum.h"
#include "problems/search/search.h"

#include <math.h>

/* More groups of jobs would save iterations, but too few to pay for the larger master. */
enum { SHARDS = 16 };
/* A job's lead is how much more its second agent costs than its first. The best prices of the
 * knapsack relaxation are expected about this share of the leads away from the start. */
static const double FIRST_RADIUS = 0.1;

typedef struct capacity_oracle {
    const gap_model *model;
    double *load, *least;
    int *cheapest;
    arena memory;
} capacity_oracle;

static failure *evaluate(void *state, const query *call, answer *out)
{
    const block_run *shard = state;
    const capacity_oracle *m = shard->problem;
    const gap_model *w = m->model;
    int first = shard->blocks.first, end = first + shard->blocks.count;
    for (int k = first; k < end; k++)
        m->least[k] = INFINITY;
    for (int i = 0; i < w->agents; i++)
        for (int k = first, arc = i * w->jobs + first; k < end; k++, arc++) {
            double own = w->cost[arc] + call->price[i] * (double)w->use[arc];
            if (own < m->least[k] && w->use[arc] <= w->capacity[i]) {
                m->least[k] = own;
                m->cheapest[k] = i;
            }
        }
    cut shape = {.group = out->group};
    ZERO(m->load, w->agents);
    for (int k = first; k < end; k++) {
        shape.constant += w->cost[m->cheapest[k] * w->jobs + k];
        m->load[m->cheapest[k]] += (double)w->use[m->cheapest[k] * w->jobs + k];
    }
    out->value = sum_of(m->least + first, end - first);
    return cuts_add_dense(out->cuts, shape, m->load, w->agents);
}

static failure *decompose(capacity_oracle *m, decomposition *d)
{
    static const oracle JOBS = {.open = block_run_open, .close = free, .evaluate = evaluate};
    const gap_model *w = m->model;
    double *zero = NULL, *supply = NULL, spread = 0, uses = 1;
    NEW(&m->memory, m->load, w->agents);
    NEW(&m->memory, m->least, w->jobs);
    NEW(&m->memory, m->cheapest, w->jobs);
    NEW(&m->memory, zero, w->agents);
    NEW(&m->memory, supply, w->agents);
    for (int i = 0; i < w->agents; i++)
        supply[i] = -(double)w->capacity[i];
    for (int arc = 0; arc < w->agents * w->jobs; arc++) {
        spread += fabs(w->cost[arc] - w->cost[arc % w->jobs]);
        int64_t capacity = w->capacity[arc / w->jobs];
        uses += fmin((double)w->use[arc], (double)capacity);
    }
    *d = (decomposition){.price_count = w->agents,
                         .block_count = w->jobs,
                         .lower = zero,
                         .first_radius = sqrt(w->agents) * spread / uses,
                         .smooth = smooth_linear(supply),
                         .oracle = &JOBS,
                         .problem = m};
    return NULL;
}

failure *capacity_prices_find(const gap_model *w, const comm *t, const settings *given,
                              double *capacity_price)
{
    capacity_oracle m = {w, .load = NULL};
    decomposition d;
    outcome result = {0};
    settings s = settings_for_opening(given, SHARDS);
    s.enough = bound_beyond(w->most_cost);
    failure *failed = comm_agree(t, decompose(&m, &d));
    failed = failed ? failed : master_solve(t, &d, &s, &result);
    failed = failed ? failed : outcome_share(&result, t);
    if (!failed)
        COPY(capacity_price, result.price, w->agents);
    if (!failed && result.last.lower_bound > s.enough)
        failed = failure_new(
            WALRAS_INFEASIBLE,
            "the agents' capacities are too small for all jobs, even if jobs could be split");
    outcome_free(&result);
    arena_free(&m.memory);
    return failed;
}

/* The job's least cost with the capacity prices. Sets `lead` to how much more its next agent would
 * be. */
static double cheapest_offer(const gap_model *w, const double *capacity_price, int k, double *lead)
{
    double least = INFINITY, second = INFINITY;
    for (int i = 0, arc = k; i < w->agents; i++, arc += w->jobs) {
        double own = w->use[arc] <= w->capacity[i]
                         ? w->cost[arc] + capacity_price[i] * (double)w->use[arc]
                         : INFINITY;
        second = fmin(second, fmax(least, own));
        least = fmin(least, own);
    }
    *lead = isfinite(second) ? second - least : 0;
    return least;
}

double capacity_prices_for_jobs(const gap_model *w, const double *capacity_price, double *price)
{
    double leads = 0, sizes = 0, lead = 0;
    for (int k = 0; k < w->jobs; k++)
        sizes += fabs(cheapest_offer(w, capacity_price, k, &lead));
    for (int k = 0; k < w->jobs; k++) {
        /* Anything up to the next agent's offer is optimal for the linear relaxation. Halfway to a
         * forbidding cost, the price would drown the bound in its rounding. */
        double least = cheapest_offer(w, capacity_price, k, &lead);
        price[k] = least + fmin(lead, sizes) / 2;
        leads += fmin(lead, fabs(least));
    }
    return FIRST_RADIUS * fmax(leads, 1e-3 * sizes) / sqrt(w->jobs);
}
