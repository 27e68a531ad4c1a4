/* Blocks with nonlinear terms. The interior point method starts cold at every call, so that the
 * answer depends on the prices and the hint alone. */
#include "problems/couple/coupling.h"
#include "workers/solvers/interior/interior.h"

static const interior_goal GOAL = {1e-10, 1e-9, CORRECTORS_BY_COST};
/* Where there is no best plan, artificial bounds replace the missing ones. They first lie this
 * many times 1 + |start| from the start, and move out by the second factor after each use. The
 * hint stores their distance. */
static const double FIRST_BOUND = 100, BOUND_GROWTH = 10;
/* The violation that `verify` allows, as a share of the terms in a row. */
static const double TOLERANCE = 1e-7;

typedef struct nonlinear_block {
    formulas model;
    smooth_program priced; /* the model's, but for the costs and the bounds */
    smooth_point at;
} nonlinear_block;

failure *nonlinear_open(block_model *m, arena *owner)
{
    NEW(owner, m->nonlinear, 1);
    nonlinear_block *b = m->nonlinear;
    const smooth_program *p = &b->model.program;
    TRY(convex_model_formulas(&m->written, &b->model));
    for (int i = 0, k = p->variables; i < p->rows; i++, k++)
        if (p->curved[i] && isfinite(p->lower[k]) && isfinite(p->upper[k]))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: %s is nonlinear and bounded on both sides, which a mixture of "
                               "plans would not meet; keep only the side that binds",
                               m->path, smooth_row_label(p, i).text);
    TRY(formulas_allow_hessian(&b->model));
    b->priced = *p;
    NEW(owner, b->priced.cost, p->variables);
    NEW(owner, b->priced.lower, p->variables + p->rows);
    NEW(owner, b->priced.upper, p->variables + p->rows);
    return smooth_point_create(&b->at, owner, p);
}

void nonlinear_close(nonlinear_block *b)
{
    if (b)
        formulas_free(&b->model);
}

failure *nonlinear_cost(nonlinear_block *b, const double *x, double *cost)
{
    const smooth_program *p = &b->model.program;
    COPY(b->at.x, x, p->variables);
    int lost = smooth_evaluate(p, &b->at);
    *cost = b->at.objective;
    return lost == NO_ROW ? NULL
                          : failure_new(WALRAS_BAD_INPUT, "%s has no value at the plan",
                                        smooth_row_label(p, lost).text);
}

failure *nonlinear_check(nonlinear_block *b, const double *x)
{
    const smooth_program *p = &b->model.program;
    TRY(nonlinear_cost(b, x, &(double){0}));
    for (int k = 0, i = -p->variables; i < p->rows; k++, i++) {
        double value = i < 0 ? x[k] : b->at.row[i], size = 1 + fabs(value);
        for (int e = i < 0 ? 0 : p->first[i]; i >= 0 && e < p->first[i + 1]; e++)
            size += fabs(b->at.jacobian[e] * x[p->column[e]]);
        double violation = fmax(p->lower[k] - value, value - p->upper[k]);
        if (violation > TOLERANCE * size)
            return failure_new(WALRAS_BAD_INPUT, "%s is violated by %g",
                               (i < 0 ? smooth_variable_label(p, k) : smooth_row_label(p, i)).text,
                               violation);
    }
    return NULL;
}

static void set_prices(const coupling *c, const block_model *m, const double *price,
                       double artificial_bound)
{
    const smooth_program *p = &m->nonlinear->model.program;
    smooth_program *priced = &m->nonlinear->priced;
    COPY(priced->cost, p->cost, p->variables);
    COPY(priced->lower, p->lower, p->variables + p->rows);
    COPY(priced->upper, p->upper, p->variables + p->rows);
    for (int i = 0; i < goods_count(c); i++)
        if (m->column[i] >= 0)
            priced->cost[m->column[i]] += price[i];
    for (int j = 0; j < p->variables; j++) {
        double start = clamped(isnan(p->start[j]) ? 0 : p->start[j], p->lower[j], p->upper[j]);
        priced->lower[j] =
            isinf(p->lower[j]) ? start - artificial_bound * (1 + fabs(start)) : p->lower[j];
        priced->upper[j] =
            isinf(p->upper[j]) ? start + artificial_bound * (1 + fabs(start)) : p->upper[j];
    }
}

static failure *solve(const coupling *c, int block, const double *price, double artificial_bound,
                      interior **solver, double_list *plans)
{
    const block_model *m = &c->blocks.at[block].model;
    interior_answer found;
    set_prices(c, m, price, artificial_bound);
    TRY(interior_open(&m->nonlinear->priced, solver));
    TRY(interior_solve(*solver, GOAL, &found));
    TRY(interior_probe(*solver));
    if (!isfinite(isinf(artificial_bound) ? found.verdict.gap : found.verdict.upper_bound))
        return failure_new(isinf(artificial_bound) ? WALRAS_UNBOUNDED : WALRAS_STALLED,
                           "%s could not be solved: %s", m->path, found.cause);
    size_t first = plans->count;
    TRY(plan_append(c, block, price, found.at->x, isinf(artificial_bound) ? BEST_PLAN : SOME_PLAN,
                    plans));
    double *plan = plans->at + first;
    TRY(nonlinear_cost(m->nonlinear, plan + plan_columns(c), &plan[PLAN_COST]));
    if (isinf(artificial_bound))
        plan[PLAN_SHORTFALL] = found.verdict.objective - found.verdict.lower_bound;
    return NULL;
}

static failure *solve_once(const coupling *c, int block, const double *price,
                           double artificial_bound, double_list *plans)
{
    interior *solver = NULL;
    failure *failed = solve(c, block, price, artificial_bound, &solver, plans);
    interior_close(solver);
    return failed;
}

failure *nonlinear_answer(const coupling *c, int block, const double *price, double_list *hint,
                          double_list *plans)
{
    failure *failed = solve_once(c, block, price, INFINITY, plans);
    if (!failed || failed->status != WALRAS_UNBOUNDED)
        return failed;
    failure_free(failed);
    double artificial_bound = hint->count ? hint->at[0] : FIRST_BOUND;
    hint->count = 0;
    APPEND(*hint, BOUND_GROWTH * artificial_bound);
    return solve_once(c, block, price, artificial_bound, plans);
}
