/* Turns what a method has found into the answer that all methods give. */
#include "problems/linear_support/diagnosis.h"
#include "problems/solve/state.h"

/* A start that lacks some integer columns is completed within so many nodes. */
enum { COMPLETION_NODES = 500 };

static failure *judge(solve_state *t, double *x, double *price, outcome *result)
{
    const linear_program *p = &solve_model(t)->program;
    bool converged = result->status == WALRAS_OPTIMAL, taken = false;
    for (int j = 0; j < program_columns(p); j++)
        x[j] *= t->units.column[j];
    for (int i = 0; i < program_rows(p); i++)
        price[i] *= t->units.row[i];
    leave_unsolved(result);
    TRY(convex_offer(&t->convex, x, price, result, &taken));
    if (converged && (!taken || result->status != WALRAS_OPTIMAL))
        outcome_stall(result, "rounding keeps the blocks' %s",
                      taken ? "prices from proving the bound" : "solution from meeting the rows");
    return NULL;
}

failure *answer_from_parts(solve_state *t, double *x, double *price, outcome *result)
{
    const comm *all = t->asked.comm;
    comm_sum(all, x, solve_model(t)->program.columns.count);
    comm_sum(all, price, solve_model(t)->program.rows.count);
    TRY(comm_agree(all, all->rank == 0 ? judge(t, x, price, result) : NULL));
    outcome_share_ending(result, all);
    return NULL;
}

failure *incumbent_offer(solve_state *t, const double *x)
{
    const linear_model *m = solve_model(t);
    double cost = program_cost(&m->program, x) + m->constant;
    if (t->best.x && cost >= t->best.cost)
        return NULL;
    if (!t->best.x)
        NEW(&t->memory, t->best.x, m->program.columns.count);
    COPY(t->best.x, x, m->program.columns.count);
    t->best.cost = cost;
    return NULL;
}

/* The model with some integer columns fixed. It has columns of its own, and shares the rest. */
typedef struct restriction {
    linear_program program;
    linear_solver solver;
    linear_answer found;
    arena memory;
} restriction;

/* A value that is NaN leaves its column free. One beyond the bounds leaves it no value. */
static failure *restrict_to(restriction *r, const linear_program *p, const double *x)
{
    r->program = *p;
    NEW(&r->memory, r->program.columns.at, p->columns.count);
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        if (c.integer && !isnan(x[j]))
            c = (linear_column){c.cost, fmax(c.lower, round(x[j])), fmin(c.upper, round(x[j])),
                                false};
        r->program.columns.at[j] = c;
    }
    return linear_load(&r->solver, &r->program);
}

static failure *close_restriction(restriction *r, failure *failed)
{
    linear_close(&r->solver);
    arena_free(&r->memory);
    return failed;
}

failure *incumbent_from_start(solve_state *t)
{
    restriction r = {0};
    integer_limits limits = {COMPLETION_NODES, INFINITY, 0, INFINITY};
    failure *failed = restrict_to(&r, &solve_model(t)->program, t->convex.model.start.at);
    failed = failed ? failed : linear_solve_integer(&r.solver, &r.program, limits, &r.found);
    if (failed && failed->status != WALRAS_STALLED)
        return close_restriction(&r, failed);
    bool found = !failed && r.found.x;
    failure_free(failed);
    if (!found)
        notify(t->asked.warnings, "no solution was found that has the start's integer values");
    return close_restriction(&r, found ? incumbent_offer(t, r.found.x) : NULL);
}

static void take_restricted(solve_state *t, const linear_answer *found)
{
    convex_state *c = &t->convex;
    const smooth_program *p = &c->whole.program;
    t->priced = found->status == LINEAR_OPTIMAL;
    COPY(c->solution.x, t->priced ? found->x : t->best.x, p->variables);
    for (int i = 0; i < p->rows; i++)
        c->y[i] = t->priced ? -found->price[i] : 0;
    smooth_evaluate(p, &c->solution);
    smooth_reduce(p, &c->solution, c->y, c->reduced);
    if (!t->priced)
        notify(t->asked.warnings,
               "there are no prices: with the integer columns fixed, the LP has no proven optimum");
}

failure *answer_from_incumbent(solve_state *t, outcome *result)
{
    restriction r = {0};
    result->solved = t->best.x;
    if (!result->solved)
        return NULL;
    failure *failed = restrict_to(&r, &solve_model(t)->program, t->best.x);
    failed = failed ? failed : linear_try(&r.solver, &r.program, NULL, &r.found);
    if (failed)
        return close_restriction(&r, failed);
    take_restricted(t, &r.found);
    convex_set_bounds(result, result->last.lower_bound, t->convex.solution.objective);
    bool closed = result->last.gap <= t->asked.gap;
    if (closed && (result->status == WALRAS_DUAL_OPTIMAL || result->status == WALRAS_STALLED)) {
        result->status = WALRAS_OPTIMAL;
        result->stop = STOP_GAP;
    } else if (!closed && result->status == WALRAS_OPTIMAL) {
        outcome_stall(result, "rounding leaves a gap of %.3g", result->last.gap);
    }
    return close_restriction(&r, NULL);
}
