/* Branch and bound on the arcs. At each node the master improves the prices, the mean of the
 * agents' answers is rounded and improved by tabu search, and arcs too expensive for a better
 * solution are closed. A node's choices are the set of arcs that are left. */
#include "problems/gap/branch.h"

#include "common/base/random.h"
#include "problems/gap/tabu.h"

#include <math.h>

enum { NODE_PASSES = 60 };
/* Tabu search gets this share of a node's work. At the root it gets so much per agent and root of
 * the jobs, up to a limit. */
static const double TABU_SHARE = 0.5, FIRST_TABU = 2e5, MOST_FIRST_TABU = 3e8;
/* Branching prefers a job that is taken about this often, since both children then change the
 * bound. */
static const double BRANCHING_SHARE = 0.6;
/* A diving step settles this share of the open jobs beyond the last few. */
static const double DIVE_SHARE = 1.0 / 3;
enum { LAST_JOBS = 50 };

typedef struct node_work {
    agent_oracle *oracle;
    tree *tree;
    node child;
    outcome relaxed;
    double *mean, *loss_in, *loss_out; /* by arc as listed; see find_losses */
    double *all_out, *share;           /* by job */
    int *rounded, *walked;
    ranked *order;
    arena memory;
} node_work;

static failure *create(node_work *v, const node *from)
{
    const agent_oracle *m = v->oracle;
    int arcs = m->first[m->model->agents], jobs = m->model->jobs;
    NEW(&v->memory, v->mean, arcs);
    NEW(&v->memory, v->loss_in, arcs);
    NEW(&v->memory, v->loss_out, arcs);
    NEW(&v->memory, v->all_out, jobs);
    NEW(&v->memory, v->share, jobs);
    NEW(&v->memory, v->rounded, jobs);
    NEW(&v->memory, v->walked, jobs);
    NEW(&v->memory, v->order, jobs);
    RESIZE(v->child.choices, m->model->agents * jobs / 32 + 1);
    if (from)
        COPY(v->child.choices.at, from->choices.at, v->child.choices.count);
    else
        memset(v->child.choices.at, -1, v->child.choices.count * sizeof(int));
    return NULL;
}

static void visit_free(node_work *v)
{
    v->oracle->mean = NULL;
    free(v->child.choices.at);
    outcome_free(&v->relaxed);
    arena_free(&v->memory);
}

/* What the agent's knapsack loses at least if it must take each job, or must leave it: the change
 * in its linear bound, less that bound's lead over the optimum. */
static failure *find_losses(node_work *v, int agent, const double *price)
{
    agent_oracle *m = v->oracle;
    knapsack k = agents_knapsack(m, agent, price);
    TRY(knapsack_solve(&m->packer, &k));
    int count = 0;
    for (int e = 0; e < k.count; e++)
        if (k.profit[e] > 0 && k.weight[e] > 0)
            v->order[count++] = (ranked){-k.profit[e] / (double)k.weight[e], e};
    rank_all(v->order, count);
    double rate = 0;
    for (int64_t place = 0, room = k.capacity; place < count && room >= 0; place++) {
        room -= k.weight[v->order[place].id];
        rate = room < 0 ? -v->order[place].key : 0;
    }
    double lead = rate * (double)k.capacity - m->packer.packings.cuts.at[0].constant;
    for (int e = 0; e < k.count; e++)
        lead += fmax(0, k.profit[e] - rate * (double)k.weight[e]);
    for (int e = 0, listed = m->first[agent]; e < k.count; e++, listed++) {
        double net = k.profit[e] - rate * (double)k.weight[e];
        v->loss_in[listed] = fmax(0, -net - lead);
        v->loss_out[listed] = fmax(0, net - lead);
        v->all_out[m->job[listed]] += v->loss_out[listed];
    }
    return NULL;
}

static failure *close_dear_arcs(node_work *v, const double *price, double bound)
{
    const agent_oracle *m = v->oracle;
    double slack = tree_cutoff(v->tree) - bound + 1e-9 * fabs(bound);
    for (int i = 0; i < m->model->agents; i++)
        TRY(find_losses(v, i, price));
    for (int i = 0; i < m->model->agents; i++)
        for (int e = m->first[i]; e < m->first[i + 1]; e++)
            if (v->loss_in[e] + v->all_out[m->job[e]] - v->loss_out[e] > slack)
                arcs_remove(v->child.choices.at, i * m->model->jobs + m->job[e]);
    return NULL;
}

/* Each job goes to the agent that took it most. Ties go by the capacity prices. */
static void round_mean(node_work *v)
{
    const agent_oracle *m = v->oracle;
    const gap_model *w = m->model;
    COPY(v->rounded, m->agent_of, w->jobs);
    for (int i = 0; i < w->agents; i++)
        for (int e = m->first[i]; e < m->first[i + 1]; e++) {
            int k = m->job[e], other = v->rounded[k];
            bool better = other < 0 || v->mean[e] > v->share[k] ||
                          (v->mean[e] == v->share[k] &&
                           agents_priced_cost(m, i, k) < agents_priced_cost(m, other, k));
            v->rounded[k] = better ? i : other;
            v->share[k] = better ? v->mean[e] : v->share[k];
        }
}

static int branching_job(const node_work *v)
{
    int best = -1;
    for (int k = 0; k < v->oracle->model->jobs; k++)
        if (v->oracle->agent_of[k] < 0 && (best < 0 || fabs(v->share[k] - BRANCHING_SHARE) <
                                                           fabs(v->share[best] - BRANCHING_SHARE)))
            best = k;
    return best;
}

static void settle(node_work *v, int k, int agent)
{
    const gap_model *w = v->oracle->model;
    for (int other = 0; other < w->agents; other++)
        if (other != agent)
            arcs_remove(v->child.choices.at, other * w->jobs + k);
}

/* One job at a time would never reach a leaf of a large problem. This child, which repeats a part
 * of its sibling, settles many of the surest jobs at once. */
static failure *add_diving_child(node_work *v)
{
    int count = 0;
    for (int k = 0; k < v->oracle->model->jobs; k++)
        if (v->oracle->agent_of[k] < 0)
            v->order[count++] = (ranked){-v->share[k], k};
    int bold = (int)(DIVE_SHARE * (count - LAST_JOBS));
    if (bold <= 0)
        return NULL;
    rank_least(v->order, count, bold);
    for (int place = 0; place < bold; place++)
        settle(v, v->order[place].id, v->rounded[v->order[place].id]);
    return tree_add(v->tree, &v->child);
}

static failure *branch(node_work *v, const outcome *relaxed, double earlier_bound, double tabu_work)
{
    const agent_oracle *m = v->oracle;
    const gap_model *w = m->model;
    double bound = relaxed->last.lower_bound + m->settled_cost;
    round_mean(v);
    int k = branching_job(v), arc = k < 0 ? 0 : v->rounded[k] * w->jobs + k;
    COPY(v->walked, v->rounded, w->jobs);
    TRY(tabu_search(m, v->walked, tabu_work, random_scramble((uint64_t)m->packer.work), v->tree));
    TRY(close_dear_arcs(v, relaxed->price, bound));

    int *arcs = v->child.choices.at, word = arcs[arc / 32];
    v->child.bound = v->child.priority = fmax(bound, earlier_bound);
    v->child.prices = (double_list){relaxed->price, (size_t)w->jobs, 0};
    arcs_remove(arcs, arc);
    TRY(tree_add(v->tree, &v->child));
    arcs[arc / 32] = word;
    settle(v, k, arc / w->jobs);
    TRY(tree_add(v->tree, &v->child));
    return add_diving_child(v);
}

static failure *begin(node_work *v, const outcome *relaxed)
{
    agent_oracle *m = v->oracle;
    const gap_model *w = m->model;
    const cut_list *cuts = &relaxed->cuts;
    TRY(create(v, NULL));
    /* If each agent was a group, the cuts' weights give the share of each job that it takes in the
     * relaxation. */
    for (int j = 0; relaxed->groups == w->agents && j < cuts_count(cuts); j++) {
        const cut *c = &cuts->cuts.at[j];
        for (size_t e = c->first, listed = (size_t)m->first[c->group];
             e < c->first + (size_t)c->length; e++) {
            while (m->job[listed] != cuts->index.at[e])
                listed++;
            v->mean[listed] += c->weight;
        }
    }
    m->packer.work = 0;
    return branch(v, relaxed, -INFINITY,
                  fmin(FIRST_TABU * w->agents * sqrt(w->jobs), MOST_FIRST_TABU));
}

failure *assignments_begin(void *state, const outcome *relaxed, tree *t)
{
    node_work v = {state, t, .mean = NULL};
    failure *failed = begin(&v, relaxed);
    visit_free(&v);
    return failed;
}

static failure *expand(node_work *v, const node *n)
{
    agent_oracle *m = v->oracle;
    const gap_model *w = m->model;
    v->tree->work += 5.0 * w->agents * w->jobs;
    if (!agents_restrict(m, n->choices.at))
        return NULL;
    if (m->first[w->agents] == 0)
        return tree_offer(v->tree, m->settled_cost, m->agent_of, (size_t)w->jobs);
    TRY(create(v, n));

    decomposition d;
    agents_decompose(m, &d);
    d.start = n->prices.at;
    settings s = search_quick_settings(v->tree, m->settled_cost, NODE_PASSES);
    m->mean = v->mean;
    m->packer.work = 0;
    TRY(master_solve(&COMM_SELF, &d, &s, &v->relaxed));
    double work =
        m->packer.work + v->relaxed.last.iteration * (20.0 * w->jobs + 2.0 * m->first[w->agents]);
    v->tree->work += work;
    return v->relaxed.last.lower_bound > s.enough
               ? NULL
               : branch(v, &v->relaxed, n->bound, TABU_SHARE * work);
}

failure *assignments_expand(void *state, const node *n, tree *t)
{
    node_work v = {state, t, .mean = NULL};
    failure *failed = expand(&v, n);
    visit_free(&v);
    return failed;
}
