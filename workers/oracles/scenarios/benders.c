#include "workers/oracles/scenarios/benders.h"

#include "common/base/sum.h"
#include "workers/oracles/scenarios/equivalent.h"
#include "workers/oracles/scenarios/integrality.h"

/* More groups give the master a finer model, which pays with many decisions. Fewer share more bases
 * and cuts, and have fewer dense matrices to keep in the cache. */
enum { FEWEST_GROUPS = 32, MOST_GROUPS = 256, GROUPS_PER_DECISION = 3, NESTED_GROUPS = 8 };
static const double DENSE_BYTES = 64e6;
/* A first-stage row holds to this share of its terms. */
static const double ROW_TOLERANCE = 1e-9;
/* Decisions beyond this size are taken to show that there is no optimum. */
static const double UNBOUNDED_DECISION = 1e12;
/* An exact value may be short of the truth by this share of the gap asked for. */
static const double LEAST_ACCURACY = 0.1;
/* Some groups become exact before they have used their margin, so the others get this much more. */
static const double SPARE_MARGIN = 1.5;

typedef struct group {
    benders *problem;
    void *recourse;
    integrality integrality;
    double share; /* of the events */
} group;

static bool has_integer_recourse(const benders *b)
{
    return b->model.integer && program_has_integers(&b->tree.stages.at[1].program);
}

static failure *open_group(void *problem, int number, block_range events, void **state)
{
    benders *b = problem;
    group *g = NULL;
    (void)number;
    NEW(&b->memory, g, 1);
    *g = (group){b, .share = (double)events.count / b->engine.block_count};
    *state = g;
    if (has_integer_recourse(b))
        TRY(integrality_open(&g->integrality, &b->tree, events));
    return b->method->open(&b->tree, events, &g->recourse);
}

static void close_group(void *state)
{
    group *g = state;
    integrality_close(&g->integrality);
    if (g->recourse)
        g->problem->method->close(g->recourse);
}

static failure *archive_group(void *state, archive *a)
{
    group *g = state;
    if (has_integer_recourse(g->problem))
        TRY(integrality_archive(&g->integrality, a));
    return g->problem->method->cache(g->recourse, a);
}

static bool is_violated(const cut_list *rows, int j, const double *x)
{
    const cut *row = &rows->cuts.at[j];
    double size = 1 + fabs(row->constant);
    for (size_t e = row->first; e < row->first + (size_t)row->length; e++)
        size += fabs(rows->value.at[e] * x[rows->index.at[e]]);
    return row->constant + cut_dot(rows, j, x) < -ROW_TOLERANCE * size;
}

/* The master has the rows from the start, but may drop them, and a centre may miss them. */
static bool is_admissible(const benders *b, const double *x)
{
    bool admissible = true;
    for (int j = 0; j < cuts_count(&b->inequalities); j++)
        admissible &= !is_violated(&b->inequalities, j, x);
    for (int i = 0; b->model.integer && i < b->engine.price_count; i++)
        admissible &= !b->model.integer[i] || x[i] == round(x[i]);
    return admissible;
}

static failure *check_range(const benders *b, const double *x)
{
    for (int i = 0; i < b->engine.price_count; i++)
        if (x[i] > UNBOUNDED_DECISION ? isinf(b->engine.upper[i])
                                      : x[i] < -UNBOUNDED_DECISION && isinf(b->engine.lower[i]))
            return failure_new(WALRAS_UNBOUNDED,
                               "over all scenarios, the objective improves without limit along %s",
                               label_of(b->names.first_columns, i).text);
    return NULL;
}

/* Turns the answer's cut on the cost into one on the objective. */
static failure *add_cut(benders *b, const double *x, const recourse_answer *found, answer *out)
{
    int n = b->engine.price_count;
    cut shape = {.group = out->group, .feasibility = found->kind == RECOURSE_INFEASIBLE};
    shape.constant = sum_of_products(found->slope, x, n) - found->at_x;
    shape.constant -= out->group == 0 && !shape.feasibility ? b->constant : 0;
    for (int i = 0; i < n; i++)
        b->negated[i] = -found->slope[i];
    TRY(cuts_add_dense(out->cuts, shape, b->negated, n));
    return shape.feasibility ? cuts_extend_combination(out->cuts, found->culprit, 0) : NULL;
}

/* Takes the exact answer of the LPs. Their cut is kept, as it is the deeper one elsewhere. */
static failure *insist_on_integers(group *g, recourse_request asked, recourse_answer *found,
                                   answer *out)
{
    const integrality *w = &g->integrality;
    TRY(integrality_measure(&g->integrality, asked));
    if (w->least > 0)
        TRY(add_cut(g->problem, asked.x, found, out));
    if (isinf(w->least)) {
        *found = (recourse_answer){RECOURSE_INFEASIBLE, INFINITY, 1, found->slope,
                                   w->events.first + w->solved - 1};
        ZERO(found->slope, g->problem->engine.price_count);
        integrality_tilt(w, 1, found->slope);
        return NULL;
    }
    found->kind = w->solved < w->events.count ? RECOURSE_ESTIMATED : RECOURSE_EXACT;
    found->cost += found->kind == RECOURSE_EXACT ? w->most : w->least;
    found->at_x += w->least;
    integrality_tilt(w, w->least, found->slope);
    return NULL;
}

static failure *evaluate(void *state, const query *m, answer *out)
{
    group *g = state;
    benders *b = g->problem;
    recourse_answer found = {.slope = b->slope};
    recourse_request asked = {m->price, m->margin, b->fixed ? 0 : g->share * m->accuracy};
    TRY(check_range(b, m->price));
    TRY(b->method->evaluate(g->recourse, asked, &found));
    if (found.kind == RECOURSE_UNBOUNDED)
        return failure_new(WALRAS_UNBOUNDED, "%s is unbounded",
                           label_of(b->names.events, found.culprit).text);
    for (int j = 0; out->group == 0 && j < cuts_count(&b->inequalities); j++)
        if (is_violated(&b->inequalities, j, m->price))
            TRY(cuts_copy(out->cuts, &b->inequalities, j));

    bool admissible = is_admissible(b, m->price);
    if (admissible && found.kind == RECOURSE_EXACT && has_integer_recourse(b))
        TRY(insist_on_integers(g, asked, &found, out));
    admissible &= found.kind != RECOURSE_INFEASIBLE;
    out->value = admissible ? -found.cost - (out->group == 0 ? b->constant : 0) : -INFINITY;
    out->excess = found.kind == RECOURSE_ESTIMATED;
    return add_cut(b, m->price, &found, out);
}

/* Until there is a value to beat, estimates are of no use. */
static void begin_pass(query *m, double best, double tolerance)
{
    bool first = isinf(best);
    m->margin = first ? INFINITY : 0;
    m->accuracy = fmax(m->accuracy, first ? 0 : LEAST_ACCURACY * tolerance);
}

static void widen_margin(query *m, double gain, int inexact)
{
    m->margin = fmax(SPARE_MARGIN * gain / inexact, 2 * m->margin);
}

/* Adds  0 <= sign (a . x - side), or the same as an equality. */
static failure *add_row(benders *b, cut_list *to, int row, double sign, double side)
{
    const linear_program *p = &b->tree.stages.at[0].program;
    ZERO(b->slope, program_columns(p));
    for (size_t k = 0; k < p->entries.count; k++)
        if (p->entries.at[k].row == row)
            b->slope[p->entries.at[k].column] = sign * p->entries.at[k].value;
    TRY(cuts_add_dense(to, (cut){.feasibility = true, .constant = -sign * side}, b->slope,
                       program_columns(p)));
    return cuts_extend_combination(to, row, sign);
}

static failure *list_rows(benders *b)
{
    const linear_program *p = &b->tree.stages.at[0].program;
    for (int i = 0; i < program_rows(p); i++) {
        linear_row row = p->rows.at[i];
        if (isfinite(row.lower))
            TRY(add_row(b, row.lower == row.upper ? &b->equalities : &b->inequalities, i, 1,
                        row.lower));
        if (isfinite(row.upper) && row.lower != row.upper)
            TRY(add_row(b, &b->inequalities, i, -1, row.upper));
    }
    return NULL;
}

static int default_groups(const event_tree *t)
{
    if (events_stages(t) > 2)
        return t->is_explicit ? FEWEST_GROUPS : NESTED_GROUPS;
    const linear_program *first = &t->stages.at[0].program, *second = &t->stages.at[1].program;
    double room = DENSE_BYTES / sizeof(double) / pow(program_rows(second) + 1, 2);
    double useful = program_has_integers(first) ? 0 : GROUPS_PER_DECISION * program_columns(first);
    return (int)fmax(fmin(fmin(useful, room), MOST_GROUPS), FEWEST_GROUPS);
}

failure *benders_open(benders *b, const event_tree *t, stage_names names, double constant,
                      const double *fixed)
{
    static const on_demand_accuracy BY_MARGIN = {begin_pass, widen_margin};
    static const oracle GROUPS = {.open = open_group,
                                  .close = close_group,
                                  .evaluate = evaluate,
                                  .cache = archive_group,
                                  .on_demand = &BY_MARGIN};
    const linear_program *first = &t->stages.at[0].program;
    int n = program_columns(first);
    double *lower = NULL, *upper = NULL, *gain = NULL;
    *b = (benders){*t, names, constant, fixed != NULL,
                   .method = bunching_applies(t) ? &BUNCHING : &NESTED};
    NEW(&b->memory, b->slope, n);
    NEW(&b->memory, b->negated, n);
    NEW(&b->memory, lower, n);
    NEW(&b->memory, upper, n);
    NEW(&b->memory, gain, n);
    NEW(&b->memory, b->integer, n);
    for (int j = 0; j < n; j++) {
        lower[j] = fixed ? fixed[j] : first->columns.at[j].lower;
        upper[j] = fixed ? fixed[j] : first->columns.at[j].upper;
        gain[j] = -first->columns.at[j].cost;
        b->integer[j] = first->columns.at[j].integer;
    }
    if (!fixed)
        TRY(list_rows(b));
    b->engine = (decomposition){.price_count = n,
                                .block_count = (int)events_count(t, FIRST_BRANCHING),
                                .default_groups = default_groups(t),
                                .lower = lower,
                                .upper = upper,
                                .first_cuts = &b->inequalities,
                                .equalities = &b->equalities,
                                .smooth = smooth_linear(gain),
                                .primal = PRIMAL_IN_CUTS,
                                .steps = &MANY_CUTS_STEPS,
                                .model_lp = {cut_model_solve, &b->model, false, cut_model_archive},
                                .prices_are_solution = true,
                                .oracle = &GROUPS,
                                .problem = b};
    b->model = (cut_model){&b->engine, .rows = &b->inequalities};
    return NULL;
}

failure *benders_find_start(benders *b)
{
    double *x = NULL, *origin = NULL;
    bool found = false;
    NEW(&b->memory, x, b->engine.price_count);
    NEW(&b->memory, origin, b->engine.price_count);
    b->engine.start = x;
    TRY(benders_solve_mean(&b->tree, false, x, &found));
    model_optimum any = {1, origin, 1, .price = x};
    return found ? NULL : cut_model_solve(&b->model, &(cut_list){0}, &any);
}

void benders_insist_on_integers(benders *b)
{
    b->model.integer = b->integer;
    b->engine.model_lp.only = true;
}

void benders_close(benders *b)
{
    cut_model_free(&b->model);
    cuts_free(&b->inequalities);
    cuts_free(&b->equalities);
    arena_free(&b->memory);
}

static failure *solve_mean(tree_walk *w, linear_program *p, linear_solver *solver,
                           bool whole_numbers, linear_answer *out)
{
    TRY(equivalent_of_mean(w, p));
    TRY(linear_load(solver, p));
    linear_inherit(solver, program_least_cost(p), 0, NULL);
    return whole_numbers ? linear_solve_integer(solver, p, NO_INTEGER_LIMITS, out)
                         : linear_solve(solver, p, NULL, out);
}

failure *benders_solve_mean(const event_tree *t, bool whole_numbers, double *x, bool *found)
{
    tree_walk walk;
    linear_program program = {0};
    linear_solver solver = {0};
    linear_answer solution = {0};
    failure *failed = walk_open(&walk, t);
    failed = failed ? failed : solve_mean(&walk, &program, &solver, whole_numbers, &solution);
    *found = !failed && solution.x;
    if (*found)
        COPY(x, solution.x, t->stages.at[0].program.columns.count);
    linear_close(&solver);
    program_free(&program);
    walk_close(&walk);
    return failed;
}
