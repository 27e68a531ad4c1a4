/* --method dual, with the branching of Carøe and Schultz: a node is a box on the first stage, and
 * is split where the scenarios' copies differ. The copies are also the decisions that get tried. */
#include "common/base/ranking.h"
#include "common/base/sum.h"
#include "problems/linear_support/diagnosis.h"
#include "problems/linear_support/real_solutions.h"
#include "problems/stochastic/state.h"

/* The search's work limit, which takes about half a minute. */
static const double WORK_LIMIT = 1e10;
/* The master's work in one iteration, per entry of a cut, in the same units. */
static const double WORK_PER_ENTRY = 300;
/* A node's relaxation starts from its parent's, and is cut short for branching after this. */
enum { NODE_ITERATIONS = 8 };
/* Most proposals are given up after a few scenarios, so that several cost as much as one pass. */
enum { ROOT_PROPOSALS = 200, NODE_PROPOSALS = 12, PROPOSALS_PER_PASS = 4 };
/* Copies agree within this share. */
static const double AGREEMENT = 1e-9;

/* A node's `prices` are its lower and upper bounds, and then the prices to start from. Its
 * `choices` are the bytes of its parent's cuts. */

/* The state of the work on a node after its relaxation is solved. */
typedef struct examination {
    stochastic_state *state;
    struct tree *tree;
    const outcome *relaxed;
    int columns;
    const cut_list *mixture; /* the cuts, weighted so that the bundles' means agree if they can */
    double *mean;            /* of the first stage */
    double *copies;          /* by cut of the mixture */
    double *values, *floors; /* by bundle */
    node child;
    record packed;
    arena memory;
} examination;

failure *by_dual_load(stochastic_state *t, decomposition *d)
{
    dual_decomposition *c = &t->copies;
    TRY(comm_agree(t->asked.comm, dual_decomposition_open(
                                      c, &t->model.tree, (labeller){smps_event_name, &t->model},
                                      t->model.core.constant, t->asked.groups)));
    *d = c->relaxation.engine;
    d->integer = true;
    return stochastic_find_start(t, "prices", d->price_count, &d->start);
}

static void copy_in_cut(const cut_list *cuts, int j, int columns, double *x)
{
    const cut *c = &cuts->cuts.at[j];
    size_t first = c->first + (size_t)c->length;
    ZERO(x, columns);
    for (size_t e = first; e < first + (size_t)c->combination_length; e++)
        x[cuts->index.at[e] % columns] = cuts->value.at[e];
}

static double *copy_at(const examination *e, int j)
{
    return e->copies + (size_t)j * (size_t)e->columns;
}

/* Returns a cut's weight in the mean of the copies. Rays count in the mean too, but the
 * equalities do not. */
static double weight_at(const examination *e, int j)
{
    const cut *c = &e->mixture->cuts.at[j];
    return c->feasibility && !c->combination_length ? 0
                                                    : c->weight * e->state->copies.share[c->group];
}

static failure *find_mean(examination *e)
{
    dual_decomposition *c = &e->state->copies;
    model_optimum last = {c->bundles, .bound = INFINITY};
    if (e->relaxed->status == WALRAS_OPTIMAL)
        TRY(cut_model_solve(&c->relaxation.model, &e->relaxed->cuts, &last));
    e->mixture = isfinite(last.bound) ? &c->relaxation.model.proof : &e->relaxed->cuts;
    NEW(&e->memory, e->mean, e->columns);
    NEW(&e->memory, e->copies, (size_t)cuts_count(e->mixture) * (size_t)e->columns);
    for (int j = 0; j < cuts_count(e->mixture); j++) {
        copy_in_cut(e->mixture, j, e->columns, copy_at(e, j));
        for (int i = 0; i < e->columns; i++)
            e->mean[i] += weight_at(e, j) * copy_at(e, j)[i];
    }
    return NULL;
}

static failure *find_values(examination *e)
{
    const cut_list *cuts = &e->relaxed->cuts;
    int bundles = e->state->copies.bundles;
    NEW(&e->memory, e->values, bundles);
    NEW(&e->memory, e->floors, bundles);
    for (int g = 0; g < bundles; g++)
        e->values[g] = INFINITY;
    for (int j = 0; j < cuts_count(cuts); j++) {
        const cut *c = &cuts->cuts.at[j];
        if (!c->feasibility)
            e->values[c->group] =
                fmin(e->values[c->group], c->constant + cut_dot(cuts, j, e->relaxed->price));
    }
    e->values[0] -= e->state->model.core.constant;
    return NULL;
}

/* Each bundle costs at least its value at the prices, with what it is paid there put back. */
static failure *try_decisions(examination *e, const double *x)
{
    const stochastic_state *t = e->state;
    const dual_decomposition *c = &t->copies;
    if (tree_holds_reals(e->tree, x, (size_t)e->columns))
        return NULL;
    double own = program_cost(&t->model.tree.stages.at[0].program, x), later = 0;
    for (int g = 0; g < c->bundles; g++) {
        e->floors[g] = e->values[g] - c->share[g] * own;
        for (int i = 0; i < e->columns; i++)
            e->floors[g] += dual_decomposition_payment(c, e->relaxed->price, g, i) * x[i];
    }
    own += t->model.core.constant;
    double slack = e->tree->cost - own - sum_of(e->floors, c->bundles);
    TRY(cost_of_appraisal(e->tree->comm, &t->model.tree, x, e->floors, slack, c->bundles, &later));
    return tree_offer_reals(e->tree, own + later, x, (size_t)e->columns);
}

static double distance_from_mean(const examination *e, const double *x)
{
    double squares = 0;
    for (int i = 0; i < e->columns; i++)
        squares += pow((x[i] - e->mean[i]) / e->state->copies.size[i], 2);
    return squares;
}

/* Tries the rounded mean of the copies as decisions, and then the copies that are nearest to the
 * mean. */
static failure *try_proposals(examination *e, int most)
{
    const linear_program *first = &e->state->model.tree.stages.at[0].program;
    const dual_decomposition *c = &e->state->copies;
    double *rounded = NULL;
    ranked *order = NULL;
    int count = 0;
    NEW(&e->memory, rounded, e->columns);
    NEW(&e->memory, order, cuts_count(e->mixture));
    for (int i = 0; i < e->columns; i++) {
        rounded[i] = fmin(fmax(e->mean[i], c->lower[i]), c->upper[i]);
        rounded[i] = (first->columns.at[i].integer ? round(rounded[i]) : rounded[i]) + 0.0;
    }
    TRY(try_decisions(e, rounded));
    for (int j = 0; j < cuts_count(e->mixture); j++)
        if (!e->mixture->cuts.at[j].feasibility)
            order[count++] = (ranked){distance_from_mean(e, copy_at(e, j)), j};
    rank_all(order, count);
    for (int k = 0; k < count && most > 0; k++) {
        const double *x = copy_at(e, order[k].id);
        bool tried = same_numbers(x, rounded, e->columns);
        for (int before = k - 1; !tried && before >= 0 && order[before].key == order[k].key;
             before--)
            tried = same_numbers(x, copy_at(e, order[before].id), e->columns);
        if (!tried && e->relaxed->last.lower_bound <= tree_cutoff(e->tree))
            TRY(try_decisions(e, x));
        most -= !tried;
    }
    return NULL;
}

/* What the copies' differences in a column are worth at the prices, roughly. */
static double disagreement(const examination *e, int i)
{
    const dual_decomposition *c = &e->state->copies;
    double spread = 0, price = 0;
    for (int j = 0; j < cuts_count(e->mixture); j++)
        if (!e->mixture->cuts.at[j].feasibility)
            spread += weight_at(e, j) * fabs(copy_at(e, j)[i] - e->mean[i]);
    for (int g = 0; g < c->bundles; g++)
        price += fabs(dual_decomposition_payment(c, e->relaxed->price, g, i));
    bool splits = e->mean[i] > c->lower[i] && e->mean[i] < c->upper[i];
    return splits && spread > AGREEMENT * (1 + fabs(e->mean[i])) ? spread * (price + AGREEMENT) : 0;
}

/* Returns -1 if the copies agree. */
static int column_to_branch_on(const examination *e)
{
    int chosen = -1;
    double most = 0;
    for (int i = 0; i < e->columns; i++) {
        double own = disagreement(e, i);
        chosen = own > most ? i : chosen;
        most = fmax(own, most);
    }
    return chosen;
}

static failure *describe_child(examination *e, double bound)
{
    const dual_decomposition *c = &e->state->copies;
    node *child = &e->child;
    child->bound = child->priority = bound;
    RESIZE(child->prices, 2 * e->columns + e->relaxed->price_count);
    COPY(child->prices.at, c->lower, e->columns);
    COPY(child->prices.at + e->columns, c->upper, e->columns);
    COPY(child->prices.at + 2 * (size_t)e->columns, e->relaxed->price, e->relaxed->price_count);
    TRY(cuts_save(&e->relaxed->cuts, &e->packed));
    RESIZE(child->choices, e->packed.count / sizeof(int));
    COPY(child->choices.at, e->packed.at, child->choices.count);
    return NULL;
}

/* Where the copies agree and the bound is still short, the node's relaxation has to go on. */
static failure *branch(examination *e, double bound)
{
    const dual_decomposition *c = &e->state->copies;
    int i = column_to_branch_on(e);
    TRY(describe_child(e, bound));
    if (i < 0)
        return tree_add(e->tree, &e->child);
    bool integer = e->state->model.tree.stages.at[0].program.columns.at[i].integer;
    double *lower = &e->child.prices.at[i], *upper = lower + e->columns, mean = e->mean[i];
    bool up_last = integer ? mean - floor(mean) >= 0.5 : true;
    for (int turn = 0; turn < 2; turn++) {
        bool up = turn == up_last;
        *lower = !up ? c->lower[i] : integer ? floor(mean) + 1 : mean;
        *upper = up ? c->upper[i] : integer ? floor(mean) : mean;
        TRY(tree_add(e->tree, &e->child));
    }
    return NULL;
}

static failure *examine(stochastic_state *t, const outcome *relaxed, double bound, int proposals,
                        tree *to)
{
    examination e = {t, to, relaxed, .columns = t->columns};
    failure *failed = find_mean(&e);
    failed = comm_agree(to->comm, failed ? failed : find_values(&e));
    failed = failed ? failed : try_proposals(&e, proposals);
    failed = failed ? failed : branch(&e, bound);
    node_free(&e.child);
    record_free(&e.packed);
    arena_free(&e.memory);
    return comm_agree(to->comm, failed);
}

static failure *begin(void *state, const outcome *relaxed, tree *t)
{
    double bound = relaxed->last.lower_bound;
    return isfinite(bound) ? examine(state, relaxed, bound, ROOT_PROPOSALS, t) : NULL;
}

/* The parent's solutions that are within the node's box are still true cuts. */
static failure *inherit_cuts(const dual_decomposition *c, const node *n, cut_list *all,
                             cut_list *kept)
{
    record packed = {(char *)n->choices.at, n->choices.count * sizeof(int), 0};
    TRY(cuts_load(all, &packed, c->relaxation.engine.price_count, c->bundles));
    double *x = malloc((size_t)c->columns * sizeof *x);
    NEED(x);
    failure *failed = NULL;
    for (int j = 0; !failed && j < cuts_count(all); j++) {
        bool within = !all->cuts.at[j].feasibility;
        copy_in_cut(all, j, c->columns, x);
        for (int i = 0; i < c->columns; i++)
            within &= x[i] >= c->lower[i] && x[i] <= c->upper[i];
        failed = within ? cuts_copy(kept, all, j) : NULL;
    }
    free(x);
    return failed;
}

static failure *relax_node(stochastic_state *t, const node *n, tree *to, outcome *relaxed)
{
    dual_decomposition *c = &t->copies;
    decomposition d = c->relaxation.engine;
    settings s = search_node_settings(to, c->bundles);
    cut_list all = {0}, inherited = {0};
    COPY(c->lower, n->prices.at, c->columns);
    COPY(c->upper, n->prices.at + c->columns, c->columns);
    d.start = n->prices.at + 2 * (size_t)c->columns;
    d.first_cuts = &inherited;
    s.gap = to->gap / 2;
    s.max_iterations = NODE_ITERATIONS;
    c->relaxation.work = 0;
    failure *failed = comm_agree(to->comm, inherit_cuts(c, n, &all, &inherited));
    failed = failed ? failed : master_solve(to->comm, &d, &s, relaxed);
    failed = diagnose_relaxation(to->comm, &c->relaxation, &s, c->relaxation.source.names,
                                 c->columns, failed);
    cuts_free(&all);
    cuts_free(&inherited);
    TRY(failed);
    TRY(outcome_share(relaxed, to->comm));
    comm_sum(to->comm, &c->relaxation.work, 1);
    double passes = relaxed->last.iteration;
    to->work += c->relaxation.work * (1 + NODE_PROPOSALS / (PROPOSALS_PER_PASS * passes)) +
                WORK_PER_ENTRY * passes * (double)relaxed->cuts.value.count;
    return NULL;
}

static failure *expand(void *state, const node *n, tree *t)
{
    outcome relaxed = {0};
    failure *failed = relax_node(state, n, t, &relaxed);
    double bound = fmax(n->bound, relaxed.last.lower_bound);
    if (failed && failed->status == WALRAS_INFEASIBLE) {
        failure_free(failed);
        failed = NULL;
    } else if (!failed && bound <= tree_cutoff(t)) {
        failed = examine(state, &relaxed, bound, NODE_PROPOSALS, t);
    }
    outcome_free(&relaxed);
    return failed;
}

static failure *keep_results(stochastic_state *t, const outcome *result)
{
    const dual_decomposition *c = &t->copies;
    const linear_program *first = &t->model.tree.stages.at[0].program;
    t->proof = (certificate){c->bundles, .bound = t->search.relaxation};
    NEW(&t->memory, t->proof.slopes, result->price_count);
    for (int k = 0; k < result->price_count; k++) {
        int g = k / c->columns, i = k % c->columns;
        t->proof.slopes[k] = dual_decomposition_payment(c, result->price, g, i) -
                             c->share[g] * first->columns.at[i].cost;
    }
    return search_reals(&t->search, (size_t)t->columns, &t->memory, &t->decisions);
}

failure *by_dual_conclude(stochastic_state *t, const settings *s, outcome *result, failure *verdict)
{
    static const search_plan PLAN = {.most_cost = 1e300,
                                     .work_limit = WORK_LIMIT,
                                     .exhaustive = true,
                                     .begin = begin,
                                     .expand = expand};
    lagrangian *l = &t->copies.relaxation;
    TRY(diagnose_relaxation(t->asked.comm, l, s, l->source.names, t->columns, verdict));
    TRY(search_run(&t->search, &PLAN, t->asked.comm, t->asked.search, t, s, result));
    return comm_agree(t->asked.comm, keep_results(t, result));
}
