/* Branch and bound on the sites. At each node the master improves the prices, the mean of its
 * answers is rounded and improved by swaps, and the sites that leave no doubt are fixed. */
#include "problems/pmedian/branch.h"

#include "common/base/random.h"
#include "problems/pmedian/semi_lagrangian.h"

enum { NODE_PASSES = 40, NODES_PER_HEURISTIC = 8, FIRST_ROUNDINGS = 8 };

/* The place in the order of the free site that is most in doubt; -1 if none is free. */
static int branching_place(const site_oracle *m)
{
    int best = -1;
    double least = INFINITY;
    for (int place = m->open; place < m->open + m->free; place++) {
        int site = m->order[place].id;
        double certainty = fabs(m->mean[site] - 0.5);
        if (m->state[site] == SITE_FREE && certainty < least) {
            least = certainty;
            best = place;
        }
    }
    return best;
}

static failure *branch(pmedian_solver *s, double *price, double earlier_bound, tree *t)
{
    site_oracle *m = &s->oracle;
    double bound = 0;
    TRY(pmedian_fix(s, price, t, &bound));
    int place = branching_place(m);
    if (place < 0)
        return pmedian_round(s, m->mean, 0, t);
    m->state[m->count] = NODE_BRANCH;
    for (int open = 0; open < 2; open++) {
        double own = bound + (open == (place < m->medians) ? 0 : pmedian_penalty(m, place));
        own = fmax(own, earlier_bound);
        m->state[m->order[place].id] = open ? SITE_OPEN : SITE_CLOSED;
        TRY(tree_add(
            t,
            &(node){own, own, {m->state, (size_t)m->count + 1, 0}, {price, (size_t)m->count, 0}}));
    }
    return NULL;
}

/* Rounds the relaxation's own shares first, and then randomly perturbed ones. */
static failure *round_relaxation(pmedian_solver *s, const cut_list *cuts, int groups, tree *t)
{
    site_oracle *m = &s->oracle;
    random_stream random = {0};
    ZERO(m->mean, m->count);
    for (int j = 0; groups == m->count && j < cuts_count(cuts); j++)
        m->mean[cuts->cuts.at[j].group] += cuts->cuts.at[j].length ? cuts->cuts.at[j].weight : 0;
    for (int turn = 0; turn < FIRST_ROUNDINGS; turn++) {
        for (int site = 0; site < m->count; site++)
            s->start[site] = m->mean[site] * (turn ? random_between(&random, 0.3, 1) : 1);
        TRY(pmedian_round(s, s->start, INT_MAX, t));
    }
    return NULL;
}

failure *pmedian_begin(void *state, const outcome *relaxed, tree *t)
{
    pmedian_solver *s = state;
    double bound = 0;
    TRY(tree_offer(t, s->first.cost, s->first.solution.at, s->first.solution.count));
    if (relaxed->last.lower_bound > tree_cutoff(t))
        return NULL;
    TRY(sites_choose(&s->oracle, relaxed->price, &bound));
    TRY(round_relaxation(s, &relaxed->cuts, relaxed->groups, t));
    if (bound <= tree_cutoff(t) && s->method != CLOSE_BRANCH)
        TRY(semi_recombine(s, s->oracle.mean, relaxed->price, t));
    if (bound > tree_cutoff(t))
        return NULL;
    return s->method == CLOSE_BRANCH ? branch(s, relaxed->price, bound, t)
                                     : semi_begin(s, bound, t);
}

static failure *expand(pmedian_solver *s, const node *n, outcome *relaxed, tree *t)
{
    site_oracle *m = &s->oracle;
    decomposition d;
    sites_decompose_whole(m, &d);
    d.start = n->prices.at;
    settings quick = search_quick_settings(t, 0, NODE_PASSES);
    m->work = 0;
    TRY(master_solve(&COMM_SELF, &d, &quick, relaxed));
    t->work += m->work;
    if (relaxed->last.lower_bound > quick.enough)
        return NULL;
    if (random_scramble((uint64_t)m->work) % NODES_PER_HEURISTIC == 0)
        TRY(pmedian_round(s, m->mean, INT_MAX, t));
    return branch(s, relaxed->price, n->bound, t);
}

failure *pmedian_expand(void *state, const node *n, tree *t)
{
    pmedian_solver *s = state;
    COPY(s->oracle.state, n->choices.at, s->oracle.count);
    if (n->choices.at[s->oracle.count] != NODE_BRANCH)
        return semi_expand(s, n, t);
    outcome relaxed = {0};
    failure *failed = expand(s, n, &relaxed, t);
    outcome_free(&relaxed);
    return failed;
}
