/* Finds the prices for the 1-trees from a second form of the same bound. One cut stands for a whole
 * tree, and a thousand places would need thousands of them. Here each edge of a sparse graph is a
 * block, which two cuts describe exactly, and each known subtour has a price as well:
 *
 *     maximise  2 sum(u) + 2 sum(z) + sum over edges of min(0, length - u at its ends - z it
 * crosses).
 *
 * Between runs, subtours come from the weights, and edges from the 1-tree on all of them. That
 * tree is at the prices u plus the z of the subtours that hold the place. */
#include "problems/tour/edges.h"

#include "common/base/sum.h"
#include "workers/solvers/places/subtours.h"

enum { FIRST_NEIGHBOURS = 4 };
/* The cuts' model is exact here, so a heavy epigraph cut may put the centre close to the model's
 * optimum. */
static const double EPIGRAPH_WEIGHT = 30;
/* While subtours still turn up, a rough solution shows them. The last runs go well below the gap
 * asked for, so that their solution proves it. */
static const double ROUGH_GAP = 1e-3, FINE_SHARE = 0.1;
/* A set of places whose cut is this far below 2 is a subtour. A constraint whose cut is above 2
 * by SLACK is dropped. */
static const double ROUGH_SHORTFALL = 0.02, FINE_SHORTFALL = 1e-4, SLACK = 0.05;
/* A place whose price is far too high makes nearly all its edges attractive, and most of those are
 * never wanted again. So a place gets only a few new edges at a time. */
enum { NEW_EDGES_PER_PLACE = 3 };
enum { MOST_RUNS = 200 };

typedef struct edge_oracle {
    const metric *metric;
    LIST(link_share) edges;
    flag_list subtours;
    double_list price, lower, demand; /* for the places, and then the subtours */
    cut_list cuts;                    /* each edge left out, and taken */
    double value, gain;               /* of the last run */
    int_list index;
    double_list minus_ones;
} edge_oracle;

static failure *evaluate(void *state, const query *call, answer *out)
{
    const block_run *edge = state;
    const cut_list *cuts = &((const edge_oracle *)edge->problem)->cuts;
    int taken = 2 * edge->blocks.first + 1;
    out->value = fmin(0, cuts->cuts.at[taken].constant + cut_dot(cuts, taken, call->price));
    return cuts_copy(out->cuts, cuts, out->value < 0 ? taken : taken - 1);
}

static failure *add_edge(edge_oracle *m, int a, int b)
{
    link_share edge = {a < b ? a : b, a < b ? b : a, 0};
    for (size_t e = 0; e < m->edges.count; e++)
        if (m->edges.at[e].a == edge.a && m->edges.at[e].b == edge.b)
            return NULL;
    APPEND(m->edges, edge);
    return NULL;
}

static failure *list_cuts(edge_oracle *m)
{
    size_t count = (size_t)m->metric->count, sets = m->subtours.count / count;
    cuts_clear(&m->cuts);
    RESIZE(m->index, sets + 2);
    while (m->minus_ones.count < sets + 2)
        APPEND(m->minus_ones, -1);
    for (int e = 0; e < (int)m->edges.count; e++) {
        int a = m->index.at[0] = m->edges.at[e].a, b = m->index.at[1] = m->edges.at[e].b;
        cut taken = {.length = 2, .group = e, .constant = metric_between(m->metric, a, b)};
        for (size_t s = 0; s < sets; s++)
            if (m->subtours.at[s * count + (size_t)a] != m->subtours.at[s * count + (size_t)b])
                m->index.at[taken.length++] = (int)(count + s);
        TRY(cuts_add(&m->cuts, (cut){.group = e}, m->index.at, m->minus_ones.at));
        TRY(cuts_add(&m->cuts, taken, m->index.at, m->minus_ones.at));
        TRY(cuts_extend_combination(&m->cuts, e, 1));
    }
    for (size_t i = m->lower.count; i < count + sets; i++) {
        APPEND(m->lower, i < count ? -INFINITY : 0);
        APPEND(m->demand, 2);
        APPEND(m->price, 0);
    }
    return NULL;
}

static failure *run(edge_oracle *m, const comm *t, settings s, double first_radius, bool *converged)
{
    static const oracle EDGES = {.open = block_run_open, .close = free, .evaluate = evaluate};
    TRY(comm_agree(t, list_cuts(m)));
    const decomposition d = {.price_count = (int)m->price.count,
                             .block_count = (int)m->edges.count,
                             .lower = m->lower.at,
                             .start = m->price.at,
                             .first_radius = first_radius,
                             .first_cuts = &m->cuts,
                             .smooth = smooth_linear(m->demand.at),
                             .primal = PRIMAL_IN_COMBINATIONS,
                             .oracle = &EDGES,
                             .problem = m};
    outcome result = {0};
    s.groups = d.block_count;
    s.epigraph_weight_per_cut = EPIGRAPH_WEIGHT;
    failure *failed = master_solve(t, &d, &s, &result);
    failed = failed ? failed : outcome_share(&result, t);
    if (!failed)
        COPY(m->price.at, result.price, d.price_count);
    for (size_t e = 0; !failed && e < m->edges.count; e++)
        m->edges.at[e].share = e < result.mixed.count ? result.mixed.at[e] : 0;
    m->gain = result.last.lower_bound - m->value;
    m->value = result.last.lower_bound;
    *converged = result.status == WALRAS_OPTIMAL;
    outcome_free(&result);
    return failed;
}

static failure *add_tree(edge_oracle *m, one_tree *found, double *price)
{
    size_t count = (size_t)m->metric->count;
    COPY(price, m->price.at, count);
    for (size_t i = count, flag = 0; i < m->price.count; i++)
        for (size_t place = 0; place < count; place++)
            price[place] += m->subtours.at[flag++] ? m->price.at[i] : 0;
    one_tree_find(found, price);
    RESIZE(m->index, count);
    int *added = m->index.at;
    ZERO(added, count);
    for (size_t e = 0; e < count; e++) {
        int a = found->edges[e][0], b = found->edges[e][1];
        size_t before = m->edges.count;
        if (added[a] < NEW_EDGES_PER_PLACE && added[b] < NEW_EDGES_PER_PLACE)
            TRY(add_edge(m, a, b));
        added[a] += m->edges.count > before;
        added[b] += m->edges.count > before;
    }
    return NULL;
}

/* Subtour constraints with much slack only slow the next run down, so they are dropped. They may
 * come back, so dropping them only after a gain prevents cycling. */
static void forget_slack_subtours(edge_oracle *m)
{
    size_t count = (size_t)m->metric->count, kept = count;
    for (size_t i = count; i < m->price.count; i++) {
        const bool *inside = m->subtours.at + (i - count) * count;
        double border = 0;
        for (const link_share *e = m->edges.at; e < m->edges.at + m->edges.count; e++)
            border += inside[e->a] != inside[e->b] ? e->share : 0;
        if (border > 2 + SLACK)
            continue;
        memmove(m->subtours.at + (kept - count) * count, inside, count * sizeof *inside);
        m->price.at[kept++] = m->price.at[i];
    }
    m->price.count = m->lower.count = m->demand.count = kept;
    m->subtours.count = (kept - count) * count;
}

/* The graph starts with the edges of a tour, so that it is sure to contain one. */
static failure *begin(edge_oracle *m, const tour_improver *v, const double *price)
{
    int count = m->metric->count;
    TRY(list_cuts(m));
    COPY(m->price.at, price, count);
    for (int i = 0; i < count; i++) {
        TRY(add_edge(m, v->order[i], v->order[(i + 1) % count]));
        for (int c = 0; c < FIRST_NEIGHBOURS; c++)
            TRY(add_edge(m, i, v->candidates[i][c]));
    }
    return NULL;
}

/* A fractional tour without subtours is a mixture of 1-trees, and so a cut on them. */
static failure *add_mixture(const edge_oracle *m, cut_list *to)
{
    double *slope = m->price.at, length = 0;
    for (int place = 0; place < m->metric->count; place++)
        slope[place] = 2;
    for (const link_share *e = m->edges.at; e < m->edges.at + m->edges.count; e++) {
        length += e->share * metric_between(m->metric, e->a, e->b);
        slope[e->a] -= e->share;
        slope[e->b] -= e->share;
    }
    return cuts_add_dense(to, (cut){.constant = length}, slope, m->metric->count);
}

static failure *refine(edge_oracle *m, const comm *t, const settings *given, edge_task *task)
{
    settings s = settings_for_opening(given, 0);
    bool fine = false, converged = true;
    TRY(comm_agree(t, begin(m, task->improver, task->price)));
    for (int runs = 0; runs < MOST_RUNS && converged; runs++) {
        s.gap = fine ? FINE_SHARE * given->gap : fmax(ROUGH_GAP, given->gap);
        TRY(run(m, t, s, task->first_radius, &converged));
        if (m->gain > s.gap * fabs(m->value))
            forget_slack_subtours(m);
        size_t known = m->edges.count + m->subtours.count;
        failure *failed =
            subtours_find(m->metric->count, m->edges.at, (int)m->edges.count,
                          2 - (fine ? FINE_SHORTFALL : ROUGH_SHORTFALL), &m->subtours);
        TRY(comm_agree(t, failed ? failed : add_tree(m, task->tree, task->price)));
        bool complete = known == m->edges.count + m->subtours.count;
        if (complete && fine && converged)
            return comm_agree(t, add_mixture(m, task->mixture));
        fine |= complete;
    }
    return NULL;
}

failure *edges_refine(const comm *t, const settings *given, edge_task *task)
{
    edge_oracle m = {.metric = task->tree->metric};
    failure *failed = refine(&m, t, given, task);
    void *lists[] = {m.edges.at,  m.subtours.at, m.price.at,     m.lower.at,
                     m.demand.at, m.index.at,    m.minus_ones.at};
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        free(lists[k]);
    cuts_free(&m.cuts);
    return failed;
}
