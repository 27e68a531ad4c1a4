/* The semi-Lagrangian relaxation of Beltran, Tadonki and Vial, in rounds that are a node each.
 *
 * Its bound never falls when a radius grows, so the radii need no master: those of the customers
 * that a round leaves unserved are raised. Once all are served, the master finds the best fee. If
 * that leaves a gap too, the number of sites is held at p. Where Cbc cannot finish, the search goes
 * on by branching. */
#include "problems/pmedian/semi_lagrangian.h"

#include "common/base/sum.h"
#include "problems/pmedian/parts.h"

enum { FEE_PASSES = 8, CBC_NODES = 500 };
static const double FEE_RADIUS = 0.01, FEE_GAP = 1e-7; /* both relative */
/* Unless the user asked for this method, a round is skipped if it would take more than this share
 * of the search's work. */
static const double MOST_OF_SEARCH = 0.4;
/* For recombining: the largest share of the search that it may take, the factor on its radii,
 * and how near to 0 or 1 a share must be to fix a site. */
static const double MOST_FOR_A_CORE = 0.08, CORE_STRETCH = 1.2, DECIDED = 0.01;
/* A customer is served when the sites within its radius are open by this much in all. */
static const double SERVED = 0.95;

typedef struct semi_round {
    pmedian_solver *owner;
    parts parts;
    double *radius, *share; /* the fee follows the radii */
    outcome relaxed;
    arena memory;
} semi_round;

static void round_free(semi_round *r)
{
    parts_free(&r->parts);
    outcome_free(&r->relaxed);
    arena_free(&r->memory);
}

/* Puts the radius on the cost of a site that is not closed: the first from `least` on, or a nearer
 * one that is open. Between those costs, a longer radius brings in no more sites. */
static failure *set_radius(pmedian_solver *s, int i, double least, double *radius)
{
    for (int k = 0; k < s->oracle.count; k++) {
        TRY(neighbours_reach(&s->lists, i, k));
        const ranked *next = &s->lists.of[i].at[k];
        int state = s->oracle.state[next->id];
        *radius = state == SITE_CLOSED ? *radius : next->key;
        if (state == SITE_OPEN || (state == SITE_FREE && next->key >= least))
            break;
    }
    return NULL;
}

static failure *split(semi_round *r, const double *radius, double stretch, bool exact_count)
{
    pmedian_solver *s = r->owner;
    int count = s->oracle.count;
    NEW(&r->memory, r->radius, count + 1);
    NEW(&r->memory, r->share, count);
    for (int i = 0; i < count; i++)
        TRY(set_radius(s, i, stretch * radius[i], &r->radius[i]));
    r->radius[count] = radius[count];
    r->parts = (parts){s, r->radius, exact_count, NO_INTEGER_LIMITS, .count = 0};
    r->parts.limits.nodes = CBC_NODES;
    return parts_create(&r->parts);
}

static failure *add_round(pmedian_solver *s, node_kind kind, double bound, double *price, tree *t)
{
    size_t length = (size_t)s->oracle.count + 1;
    s->oracle.state[s->oracle.count] = (int)kind;
    return tree_add(t, &(node){bound, bound, {s->oracle.state, length, 0}, {price, length, 0}});
}

static bool too_large(const semi_round *r)
{
    return r->owner->method == CLOSE_AUTO &&
           sum_of(r->parts.work, r->parts.count) > MOST_OF_SEARCH * r->owner->work_limit;
}

static failure *solve_core(semi_round *r, const double *share, const double *radius, tree *t)
{
    pmedian_solver *s = r->owner;
    site_oracle *m = &s->oracle;
    linear_answer best;
    for (int site = 0; site < m->count; site++)
        if (m->state[site] == SITE_FREE && fabs(share[site] - 0.5) > 0.5 - DECIDED)
            m->state[site] = share[site] > 0.5 ? SITE_OPEN : SITE_CLOSED;
    TRY(split(r, radius, CORE_STRETCH, true));
    if (r->parts.count == 0 || r->parts.work[0] > MOST_FOR_A_CORE * s->work_limit)
        return NULL;
    r->parts.limits.cutoff = tree_cutoff(t) - r->parts.settled_cost;
    TRY(parts_solve(&r->parts, 0, 0, &best));
    t->work += r->parts.work[0];
    for (int site = 0; best.x && site < m->count; site++)
        r->share[site] = m->state[site] == SITE_FREE ? best.x[r->parts.column[site]]
                                                     : m->state[site] == SITE_OPEN;
    return NULL;
}

failure *semi_recombine(pmedian_solver *s, const double *share, const double *radius, tree *t)
{
    site_oracle *m = &s->oracle;
    semi_round r = {s, .radius = NULL};
    COPY(m->index, m->state, m->count);
    failure *failed = solve_core(&r, share, radius, t);
    COPY(m->state, m->index, m->count);
    if (!failed && sum_of(r.share, m->count) > 0)
        failed = pmedian_round(s, r.share, INT_MAX, t);
    round_free(&r);
    return failed;
}

failure *semi_begin(pmedian_solver *s, double bound, tree *t)
{
    int count = s->oracle.count;
    COPY(s->start, s->root_price, count);
    s->start[count] = sites_fee(&s->oracle);
    return add_round(s, NODE_RADII, bound, s->start, t);
}

/* A radius grows until it serves, but at most until it holds twice as many sites. */
static failure *raise_radius(semi_round *r, int i, int *raised)
{
    pmedian_solver *s = r->owner;
    double served = 0, before = r->radius[i];
    for (int k = 0, spare = 2; k < s->oracle.count && served < SERVED && spare > 0; k++) {
        TRY(neighbours_reach(&s->lists, i, k));
        const ranked *next = &s->lists.of[i].at[k];
        if (s->oracle.state[next->id] == SITE_CLOSED)
            continue;
        served += r->share[next->id];
        spare += next->key <= before ? 1 : -1;
        r->radius[i] = fmax(next->key, before);
    }
    *raised += r->radius[i] > before;
    return NULL;
}

/* Collective. */
static failure *solve_parts(semi_round *r, node_kind kind, tree *t)
{
    double *fee = &r->radius[r->owner->oracle.count];
    decomposition d;
    parts_decompose(&r->parts, &d);
    d.start = fee;
    d.first_radius = FEE_RADIUS * fabs(*fee);
    settings s = search_node_settings(t, r->parts.count);
    s.enough -= r->parts.settled_cost;
    s.max_iterations = kind == NODE_FEE ? FEE_PASSES : 1;
    s.deadline = r->owner->deadline;
    s.gap = FEE_GAP;
    TRY(master_solve(t->comm, &d, &s, &r->relaxed));
    TRY(outcome_share(&r->relaxed, t->comm));
    *fee = r->relaxed.price[0];
    t->work += r->relaxed.last.iteration * sum_of(r->parts.work, r->parts.count);
    return NULL;
}

static failure *take_round(semi_round *r, const node *n, tree *t)
{
    pmedian_solver *s = r->owner;
    const site_oracle *m = &s->oracle;
    node_kind kind = (node_kind)n->choices.at[m->count];
    double bound = 0;
    failure *failed = pmedian_fix(s, s->root_price, t, &bound);
    TRY(comm_agree(t->comm, failed ? failed : split(r, n->prices.at, 1, kind == NODE_COUNT)));
    if (r->parts.count == 0 || too_large(r))
        return add_round(s, NODE_BRANCH, n->bound, s->root_price, t);
    TRY(solve_parts(r, kind, t));

    int raised = 0;
    bound = r->relaxed.last.lower_bound + r->parts.settled_cost;
    COPY(r->share, r->relaxed.mixed.at, r->relaxed.mixed.count);
    for (int site = 0; site < m->count; site++)
        r->share[site] += m->state[site] == SITE_OPEN;
    TRY(pmedian_round(s, r->share, INT_MAX, t));
    if (kind == NODE_FEE && bound <= tree_cutoff(t))
        TRY(semi_recombine(s, r->share, r->radius, t));
    for (int i = 0; i < m->count; i++)
        TRY(raise_radius(r, i, &raised));
    node_kind next = kind == NODE_COUNT ? (raised ? NODE_COUNT : NODE_BRANCH)
                     : raised           ? NODE_RADII
                                        : kind + 1;
    return add_round(s, next, fmax(bound, n->bound),
                     next == NODE_BRANCH ? s->root_price : r->radius, t);
}

failure *semi_expand(pmedian_solver *s, const node *n, tree *t)
{
    semi_round r = {s, .radius = NULL};
    failure *failed = comm_agree(t->comm, take_round(&r, n, t));
    round_free(&r);
    return failed;
}
