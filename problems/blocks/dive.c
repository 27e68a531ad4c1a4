/* Looks for integer solutions by diving: a step fixes the integer columns of some blocks as in
 * their heaviest solutions, and prices the rest again. Before each, a short search of the whole
 * model tries to complete what the mixture already has in whole numbers. */
#include "problems/blocks/dive.h"
#include "common/base/ranking.h"
#include "problems/linear_support/real_solutions.h"

/* The search's work limit, which takes ten or twenty seconds. */
static const double WORK_LIMIT = 1e10;
/* The master's work in one iteration, per cut and per price squared, in the same units. */
static const double MASTER_WORK = 3;
static const double STEP_GAP = 1e-4, WHOLE_ENOUGH = 1e-6;
enum { STEP_ITERATIONS = 300, COMPLETION_NODES = 100, LAST_RESORT_NODES = 2000 };
/* The solvers' tolerances stay within this share of the bound, which is then rounded up. */
static const double BOUND_ERROR = 1e-8;

/* A node's choices are pairs of a column and its value. The node of the last resort has this
 * value as its only choice. */
enum { LAST_RESORT = -1 };

typedef struct dive {
    const blocks_state *state;
    tree *tree;
    linear_program program; /* has columns of its own, and shares the rest */
    split split;
    outcome relaxed;
    linear_solver solver;
    node child;
    arena memory;
} dive;

static failure *fix_columns(dive *d, const node *n)
{
    const linear_program *whole = &d->state->scaled.program;
    d->program = *whole;
    NEW(&d->memory, d->program.columns.at, whole->columns.count);
    COPY(d->program.columns.at, whole->columns.at, whole->columns.count);
    for (size_t k = 0; k + 1 < n->choices.count; k += 2) {
        linear_column *column = &d->program.columns.at[n->choices.at[k]];
        column->lower = column->upper = n->choices.at[k + 1];
    }
    return NULL;
}

static failure *search_whole(dive *d, int nodes)
{
    double constant = d->state->model.constant;
    integer_limits limits = {nodes, INFINITY, 0, INFINITY};
    linear_answer found;
    if (isfinite(d->tree->cost))
        limits.cutoff = tree_cutoff(d->tree) - constant + WHOLE_ENOUGH * d->tree->unit;
    TRY(linear_load(&d->solver, &d->program));
    linear_inherit(&d->solver, program_least_cost(&d->program), 0, NULL);
    failure *failed = linear_solve_integer(&d->solver, &d->program, limits, &found);
    d->tree->work += d->solver.work;
    TRY(failed);
    if (nodes == LAST_RESORT_NODES && found.status == LINEAR_INFEASIBLE && isinf(limits.cutoff))
        return failure_new(
            WALRAS_INFEASIBLE,
            "the blocks have no solutions in whole numbers that satisfy the linking rows together");
    return found.x ? tree_offer_reals(d->tree, found.value + constant, found.x,
                                      d->program.columns.count)
                   : NULL;
}

/* Identical blocks all get the same mixture, which says nothing about any one of them. */
static failure *complete_mixture(dive *d, const split *s, const cut_list *mixture)
{
    double *x = NULL;
    NEW(&d->memory, x, d->program.columns.count);
    TRY(split_mix(s, mixture, x));
    for (const part *p = s->parts.at; p < s->parts.at + s->parts.count; p++)
        for (size_t k = 0; p->block.weight == 1 && k < p->columns.count; k++) {
            linear_column *column = &d->program.columns.at[p->columns.at[k]];
            double value = x[p->columns.at[k]];
            if (column->integer && fabs(value - round(value)) <= WHOLE_ENOUGH)
                column->lower = column->upper = round(value);
        }
    return search_whole(d, COMPLETION_NODES);
}

static bool has_choice(const linear_program *p)
{
    bool open = false;
    for (int j = 0; j < program_columns(p); j++)
        open |= p->columns.at[j].integer && p->columns.at[j].lower < p->columns.at[j].upper;
    return open;
}

/* Fixes the next free part of the cut's kind. `next` goes by kind. */
static failure *choose(dive *d, const split *s, const cut_list *cuts, int j, int *next)
{
    const cut *c = &cuts->cuts.at[j];
    if (next[c->group] < 0)
        return NULL;
    const part *p = &s->parts.at[next[c->group]];
    int first = s->parts.at[s->kinds.at[c->group]].block.first_recorded;
    size_t e = c->first + (size_t)c->length, end = e + (size_t)c->combination_length;
    next[c->group] = p->next;
    for (int k = 0; k < (int)p->columns.count; k++) {
        double value = e < end && cuts->index.at[e] == first + k ? cuts->value.at[e++] : 0;
        if (p->block.program.columns.at[k].integer && fabs(value) < INT_MAX) {
            APPEND(d->child.choices, p->columns.at[k]);
            APPEND(d->child.choices, (int)value);
        }
    }
    return NULL;
}

/* Each child takes the solutions that are used whole, and one of the two that come nearest. Fixing
 * a block as idle would decide little and rule out much. */
static failure *add_children(dive *d, const split *s, const cut_list *mixture, const node *n)
{
    ranked *order = NULL;
    int *next = NULL, count = 0;
    NEW(&d->memory, order, cuts_count(mixture));
    NEW(&d->memory, next, 2 * s->kinds.count);
    COPY(next, s->kinds.at, s->kinds.count);
    for (size_t k = 0; k < n->choices.count; k++)
        APPEND(d->child.choices, n->choices.at[k]);
    for (int j = 0; j < cuts_count(mixture); j++) {
        const cut *c = &mixture->cuts.at[j];
        const priced_block *kind = &s->parts.at[s->kinds.at[c->group]].block;
        if (c->feasibility || !c->combination_length || !has_choice(&kind->program))
            continue;
        double uses = c->weight * kind->weight, whole = floor(uses + WHOLE_ENOUGH);
        for (int copy = 0; copy < whole; copy++)
            TRY(choose(d, s, mixture, j, next));
        if (uses - whole > WHOLE_ENOUGH)
            order[count++] = (ranked){whole - uses, j};
    }
    rank_all(order, count);
    size_t common = d->child.choices.count;
    if (!count && common > n->choices.count)
        return tree_add(d->tree, &d->child);
    for (int k = count > 1 ? 1 : count - 1; k >= 0; k--) {
        COPY(next + s->kinds.count, next, s->kinds.count);
        d->child.choices.count = common;
        d->child.priority = n->priority + k;
        TRY(choose(d, s, mixture, order[k].id, next + s->kinds.count));
        if (d->child.choices.count > n->choices.count)
            TRY(tree_add(d->tree, &d->child));
    }
    return NULL;
}

static failure *step_from(dive *d, split *s, const outcome *relaxed, const node *n)
{
    cut_model *lp = &s->relaxation.model;
    model_optimum last = {relaxed->groups, .bound = INFINITY};
    TRY(cut_model_solve(lp, &relaxed->cuts, &last));
    const cut_list *mixture = isfinite(last.bound) ? &lp->proof : &relaxed->cuts;
    d->child = (node){fmax(n->bound, relaxed->last.lower_bound), .priority = n->priority};
    for (int i = 0; i < relaxed->price_count; i++)
        APPEND(d->child.prices, relaxed->price[i]);
    TRY(complete_mixture(d, s, mixture));
    return add_children(d, s, mixture, n);
}

static failure *price_again(dive *d, const node *n)
{
    const comm *ranks = d->tree->comm;
    lagrangian *l = &d->split.relaxation;
    TRY(comm_agree(ranks, split_open(&d->split, &d->state->scaled, d->program.columns.at,
                                     d->state->row_block)));
    settings s = search_node_settings(d->tree, l->engine.block_count);
    s.gap = STEP_GAP;
    s.max_iterations = STEP_ITERATIONS;
    l->engine.start = n->prices.at;
    failure *failed = master_solve(ranks, &l->engine, &s, &d->relaxed);
    if (failed && failed->status != WALRAS_INFEASIBLE && failed->status != WALRAS_UNBOUNDED)
        return failed;
    bool dead_end = failed;
    failure_free(failed);
    TRY(outcome_share(&d->relaxed, ranks));
    const progress *last = &d->relaxed.last;
    comm_sum(ranks, &l->work, 1);
    d->tree->work += (dead_end ? 0 : l->work) +
                     MASTER_WORK * last->iteration * last->cuts * pow(l->engine.price_count, 2);
    if (dead_end || isinf(last->lower_bound) || last->lower_bound > tree_cutoff(d->tree))
        return NULL;
    return step_from(d, &d->split, &d->relaxed, n);
}

/* A dive is only a heuristic, and one that rounding has stopped is a dead end. */
static failure *end_dive(dive *d, failure *failed)
{
    if (failed && failed->status == WALRAS_STALLED) {
        failure_free(failed);
        failed = NULL;
    }
    split_close(&d->split);
    outcome_free(&d->relaxed);
    linear_close(&d->solver);
    node_free(&d->child);
    arena_free(&d->memory);
    return comm_agree(d->tree->comm, failed);
}

static failure *expand(void *state, const node *n, tree *t)
{
    dive d = {state, .tree = t};
    failure *failed = comm_agree(t->comm, fix_columns(&d, n));
    if (!failed)
        failed = n->choices.count == 1 ? search_whole(&d, LAST_RESORT_NODES) : price_again(&d, n);
    return end_dive(&d, failed);
}

/* The last resort comes after the first dive. Cuts of several kinds at once are of no use here. */
static failure *begin(void *state, const outcome *relaxed, tree *t)
{
    blocks_state *own = state;
    dive d = {own, .tree = t};
    size_t prices = (size_t)relaxed->price_count;
    node root = {relaxed->last.lower_bound, .prices = {relaxed->price, prices, prices}};
    const linear_program *p = &own->scaled.program;
    if (own->start)
        TRY(tree_offer_reals(t, program_cost(p, own->start) + own->model.constant, own->start,
                             p->columns.count));
    if (isinf(root.bound))
        return NULL;
    TRY(tree_add(t, &(node){root.bound, 0.5, .choices = {&(int){LAST_RESORT}, 1, 1}}));
    if (relaxed->groups < (int)own->split.kinds.count)
        return tree_add(t, &root);
    failure *failed = fix_columns(&d, &root);
    return end_dive(&d, failed ? failed : step_from(&d, &own->split, relaxed, &root));
}

double blocks_cost_unit(const linear_model *m)
{
    double pair[] = {m->constant, 0};
    for (int j = 0; j < program_columns(&m->program); j++) {
        linear_column column = m->program.columns.at[j];
        pair[1] = column.cost;
        if (column.cost != 0 && (!column.integer || (pair[0] = common_unit(pair, 2)) == 0))
            return 0;
    }
    return common_unit(pair, 1);
}

failure *blocks_search(blocks_state *t, const comm *all, search_options asked, const settings *s,
                       outcome *result)
{
    search_plan plan = {blocks_cost_unit(&t->model), 1e300, WORK_LIMIT, false, begin, expand};
    double *bound = &result->last.lower_bound;
    *bound -= plan.unit > 0 ? BOUND_ERROR * fmax(1, fabs(*bound)) : 0;
    TRY(search_run(&t->search, &plan, all, asked, t, s, result));
    return comm_agree(
        all, search_reals(&t->search, t->model.program.columns.count, &t->memory, &t->decisions));
}
