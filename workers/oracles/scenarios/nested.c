/* Nested Benders decomposition of a group's subtrees. A sweep goes forward through the stages,
 * which gives feasible decisions and their cost, and then back, which gives cuts. Cuts belong to a
 * branching, so that where stages are independent, all nodes of a stage share them. */
#include "workers/oracles/scenarios/recourse.h"

#include "common/base/random.h"
#include "common/base/sum.h"
#include "workers/oracles/scenarios/merged_nodes.h"
#include "workers/oracles/scenarios/stage_lp.h"
#include "workers/solvers/cut_model/cut_model.h"

/* A stage keeps this many bases at most. Beyond that, events share them. */
enum { MOST_BASES = 4096 };
/* A cut must gain this share of its value. */
static const double LEAST_GAIN = 1e-11;
/* A slope here sums those of many events, and has so much more rounding. */
static const double SUMMED_NOISE = 10;

typedef struct level {
    stage_lp lp;
    node_set nodes;
    cut_list *cuts; /* by branching: on the cost from this stage on */
    int branchings;
    LIST(linear_basis) bases;
    double *next_state;
    double box;
} level;

typedef struct nested_group {
    const event_tree *tree;
    block_range events;
    level *levels; /* by stage, from 1 */
    int last;
    double *value; /* by site */
    bool unbounded;

    /* Of the present sweep. */
    precise_sum cost;
    bool infeasible;
    int boxed; /* the last stage that needed its box; 0 for none */
    int culprit;
    /* Of the present x. */
    double best_cost, tolerance;
    bool settled;
    arena memory;
} nested_group;

static failure *open_group(const event_tree *t, block_range events, void **state)
{
    nested_group *n = *state = calloc(1, sizeof *n);
    NEED(n);
    *n = (nested_group){t, events, .last = events_stages(t) - 1};
    NEW(&n->memory, n->levels, events_stages(t));
    NEW(&n->memory, n->value, t->sites.count);
    for (int s = 1; s <= n->last; s++) {
        level *l = &n->levels[s];
        TRY(stage_lp_open(&l->lp, t, s));
        l->box = FIRST_BOX;
        l->nodes.state_size = l->lp.state_size;
        NEW(&n->memory, l->cuts, events_branchings(t, s));
        l->branchings = (int)events_branchings(t, s);
        NEW(&n->memory, l->next_state, s < n->last ? t->stages.at[s + 1].state.count : 0);
    }
    return NULL;
}

static void close_group(void *state)
{
    nested_group *n = state;
    for (int s = 1; n->levels && s <= n->last; s++) {
        level *l = &n->levels[s];
        stage_lp_close(&l->lp);
        node_set_free(&l->nodes);
        for (int k = 0; k < l->branchings; k++)
            cuts_free(&l->cuts[k]);
        for (size_t k = 0; k < l->bases.count; k++)
            free(l->bases.at[k].at);
        free(l->bases.at);
    }
    arena_free(&n->memory);
    free(n);
}

/* Solves the stage for the event whose numbers are in n->value. */
static failure *solve_event(nested_group *n, int s, event made, const double *state,
                            linear_basis *basis, stage_answer *found)
{
    level *l = &n->levels[s];
    stage_lp_set_event(&l->lp, n->value);
    if (s < n->last)
        TRY(stage_lp_set_cuts(&l->lp, &l[1].cuts[made.next.number]));
    TRY(stage_lp_solve(&l->lp, state, l->box, basis, found));
    if (s < n->last && found->lp.x)
        stage_lp_next_state(&l->lp, state, found->lp.x, l->next_state);
    return NULL;
}

/* An event starts from its own last basis or, the first time, from that of the one before. */
static failure *basis_for(nested_group *n, branching at, int offset, linear_basis **basis)
{
    level *l = &n->levels[at.stage];
    const event_tree *t = n->tree;
    size_t slot =
        (size_t)(offset + (t->is_explicit ? t->factors.at[at.number].first : 0)) % MOST_BASES;
    while (l->bases.count <= slot)
        APPEND(l->bases, (linear_basis){0});
    linear_basis *own = *basis = &l->bases.at[slot];
    if (!own->count && slot > 0 && own[-1].count) {
        RESIZE(*own, own[-1].count);
        COPY(own->at, own[-1].at, own->count);
    }
    return NULL;
}

/* Solves a node's events, and stores their cut in it. In the forward pass, it also adds the next
 * stage's nodes. */
static failure *solve_node(nested_group *n, int s, int k, bool forward)
{
    level *l = &n->levels[s];
    merged_node *v = &l->nodes.all.at[k];
    branching at = {s, v->branching};
    block_range events = s == 1 ? n->events : (block_range){0, (int)events_count(n->tree, at)};
    double *slope = node_slope(&l->nodes, k);
    v->cut_kind = NODE_OPTIMALITY_CUT;
    v->value = 0;
    ZERO(slope, l->lp.state_size);
    for (int e = 0; e < events.count; e++) {
        int first_event = s == 1 ? events.first + e : v->first_event;
        event made = events_make(n->tree, at, events.first + e, n->value);
        linear_basis *basis = NULL;
        stage_answer found;
        TRY(basis_for(n, at, e, &basis));
        TRY(solve_event(n, s, made, node_state(&l->nodes, k), basis, &found));
        n->culprit = found.lp.status == LINEAR_OPTIMAL ? n->culprit : first_event;
        if (found.lp.status == LINEAR_INFEASIBLE) {
            n->infeasible |= forward;
            v->cut_kind = NODE_FEASIBILITY_CUT;
            v->value = found.value;
            COPY(slope, l->lp.slope, l->lp.state_size);
            return NULL;
        }
        n->boxed = found.lp.status == LINEAR_UNBOUNDED && s > n->boxed ? s : n->boxed;
        v->cut_kind = found.gives_cut && found.lp.x ? v->cut_kind : NODE_NO_CUT;
        v->value += made.probability * found.value;
        for (int i = 0; i < l->lp.state_size; i++)
            slope[i] += made.probability * l->lp.slope[i];
        if (!forward)
            continue;
        merged_node next = {made.next.number, first_event,
                            .probability = v->probability * made.probability};
        sum_add(&n->cost, found.lp.x ? next.probability * found.own_cost : INFINITY);
        if (s < n->last && found.lp.x)
            TRY(node_set_add(&l[1].nodes, next, l->next_state));
    }
    return NULL;
}

/* Adds the node's cut to its branching, unless that has a cut that is as good at the node's
 * state. */
static failure *add_cut(level *l, int k, bool *added)
{
    const merged_node *v = &l->nodes.all.at[k];
    cut_list *cuts = &l->cuts[v->branching];
    double *state = node_state(&l->nodes, k), *slope = node_slope(&l->nodes, k);
    cut shape = {.feasibility = v->cut_kind == NODE_FEASIBILITY_CUT};
    double known = -INFINITY, noise = SUMMED_NOISE * slope_noise(slope, l->lp.state_size);
    for (int j = 0; j < cuts_count(cuts); j++)
        if (cuts->cuts.at[j].feasibility == shape.feasibility)
            known = fmax(known, cuts->cuts.at[j].constant + cut_dot(cuts, j, state));
    double least = shape.feasibility ? v->value / 2 : LEAST_GAIN * (1 + fabs(v->value));
    if (v->cut_kind == NODE_NO_CUT || v->value - known <= least)
        return NULL;
    for (int i = 0; i < l->lp.state_size; i++)
        slope[i] = fabs(slope[i]) > noise ? slope[i] : 0;
    shape.constant = v->value - sum_of_products(slope, state, l->lp.state_size);
    *added = true;
    return cuts_add_dense(cuts, shape, slope, l->lp.state_size);
}

static failure *solve_level(nested_group *n, int s, bool forward)
{
    if (forward && s < n->last)
        node_set_clear(&n->levels[s + 1].nodes);
    for (int k = 0; k < (int)n->levels[s].nodes.all.count; k++)
        TRY(solve_node(n, s, k, forward));
    return NULL;
}

/* Runs the forward pass through stage 1. Each sweep starts from there, and ends there. */
static failure *begin_sweep(nested_group *n)
{
    n->cost = (precise_sum){0};
    n->infeasible = false;
    n->boxed = 0;
    return solve_level(n, 1, true);
}

/* Sets `settled` once the best cost is within the tolerance of the bound, or no cut is left to add.
 */
static failure *sweep(nested_group *n)
{
    const merged_node *top = n->levels[1].nodes.all.at;
    for (int s = 2; s <= n->last; s++)
        TRY(solve_level(n, s, true));
    if (!n->infeasible)
        n->best_cost = fmin(n->best_cost, sum_value(n->cost));
    n->settled = top->cut_kind == NODE_OPTIMALITY_CUT && isfinite(n->best_cost) &&
                 n->best_cost - top->value <= n->tolerance;
    if (n->settled)
        return NULL;

    bool any_added = false;
    for (int s = n->last; s > 1; s--) {
        bool added = false;
        for (int k = 0; k < (int)n->levels[s].nodes.all.count; k++)
            TRY(add_cut(&n->levels[s], k, &added));
        if (added && s > 2)
            TRY(solve_level(n, s - 1, false));
        any_added |= added;
    }
    /* A stage may need more room than those before it have. */
    if (n->boxed && !any_added)
        n->levels[n->boxed].box *= BOX_GROWTH;
    n->unbounded = n->boxed == n->last || n->levels[n->boxed].box > LARGEST_BOX;
    n->settled = !any_added && !n->boxed;
    return n->settled ? NULL : begin_sweep(n);
}

static failure *evaluate(void *state, recourse_request asked, recourse_answer *out)
{
    nested_group *n = state;
    node_set *first = &n->levels[1].nodes;
    if (!first->all.count || !same_numbers(node_state(first, 0), asked.x, first->state_size)) {
        node_set_clear(first);
        TRY(node_set_add(first, (merged_node){.probability = 1}, asked.x));
        n->best_cost = INFINITY;
        n->settled = false;
        TRY(begin_sweep(n));
    } else if (n->settled && asked.tolerance < n->tolerance) {
        n->settled = false;
        TRY(begin_sweep(n));
    }
    n->tolerance = asked.tolerance;
    const merged_node *top = first->all.at;
    double enough = top->value + asked.margin;
    while (!n->settled && top->cut_kind != NODE_FEASIBILITY_CUT && !n->unbounded &&
           (top->cut_kind == NODE_NO_CUT || top->value < enough || n->last == 1))
        TRY(sweep(n));
    for (int s = 1; s <= n->last; s++)
        TRY(stage_lp_rest(&n->levels[s].lp));

    *out = (recourse_answer){RECOURSE_EXACT, n->best_cost, top->value, out->slope, n->culprit};
    COPY(out->slope, node_slope(first, 0), first->state_size);
    if (top->cut_kind == NODE_FEASIBILITY_CUT) {
        out->kind = RECOURSE_INFEASIBLE;
    } else if (n->unbounded) {
        out->kind = RECOURSE_UNBOUNDED;
    } else if (top->cut_kind == NODE_NO_CUT || (n->settled && isinf(n->best_cost))) {
        return failure_new(WALRAS_STALLED,
                           "rounding keeps the later stages from becoming feasible");
    } else if (!n->settled) {
        out->kind = RECOURSE_ESTIMATED;
        out->cost = top->value;
    }
    return NULL;
}

failure *nested_simulate(void *state, const double *x, uint64_t seed, double *cost)
{
    nested_group *n = state;
    random_stream seeds = {seed};
    *cost = 0;
    for (branching at = FIRST_BRANCHING; at.stage <= n->last && isfinite(*cost);) {
        event made = events_draw(n->tree, at, random_bits(&seeds), n->value);
        linear_basis *basis = NULL;
        stage_answer found;
        TRY(basis_for(n, at, 0, &basis));
        TRY(solve_event(n, at.stage, made, x, basis, &found));
        *cost += found.lp.x ? found.own_cost : INFINITY;
        x = n->levels[at.stage].next_state;
        at = made.next;
    }
    return NULL;
}

static failure *archive_level(level *l, archive *a)
{
    ptrdiff_t at_state = l->lp.cuts ? l->lp.cuts - l[1].cuts : -1;
    size_t bases = l->bases.count;
    ARCHIVE_ONE(a, at_state);
    l->lp.cuts = at_state < 0 ? NULL : l[1].cuts + at_state;
    ARCHIVE_ONE(a, l->box);
    ARCHIVE_LIST(a, l->nodes.all);
    ARCHIVE_LIST(a, l->nodes.numbers);
    for (cut_list *c = l->cuts; c < l->cuts + l->branchings; c++) {
        ARCHIVE_LIST(a, c->cuts);
        ARCHIVE_LIST(a, c->index);
        ARCHIVE_LIST(a, c->value);
    }
    TRY(archive_count(a, &bases, sizeof bases));
    while (l->bases.count < bases)
        APPEND(l->bases, (linear_basis){0});
    for (size_t k = 0; k < bases; k++)
        ARCHIVE_LIST(a, l->bases.at[k]);
    return stage_lp_archive(&l->lp, a);
}

static failure *archive_group(void *state, archive *a)
{
    nested_group *n = state;
    ARCHIVE_ONE(a, n->unbounded);
    ARCHIVE_ONE(a, n->cost);
    ARCHIVE_ONE(a, n->infeasible);
    ARCHIVE_ONE(a, n->boxed);
    ARCHIVE_ONE(a, n->culprit);
    ARCHIVE_ONE(a, n->best_cost);
    ARCHIVE_ONE(a, n->tolerance);
    ARCHIVE_ONE(a, n->settled);
    for (int s = 1; s <= n->last; s++)
        TRY(archive_level(&n->levels[s], a));
    return NULL;
}

const recourse_method NESTED = {open_group, evaluate, close_group, archive_group};
