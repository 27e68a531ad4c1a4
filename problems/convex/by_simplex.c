/* The last resort for a linear model. What the simplex method finds is judged like any answer. */
#include "problems/convex/state.h"
#include "workers/solvers/linear/linear.h"

typedef struct attempt {
    linear_solver solver;
    smooth_point at;
    double *y;
    arena memory;
} attempt;

static failure *begin(convex_state *t, attempt *a)
{
    TRY(convex_allow_proofs(t));
    NEW(&a->memory, a->y, t->whole.program.rows);
    return smooth_point_create(&a->at, &a->memory, &t->whole.program);
}

static bool take_if_proven(convex_state *t, attempt *a, outcome *result)
{
    const smooth_program *p = &t->whole.program;
    smooth_evaluate(p, &a->at);
    smooth_verdict verdict = prove_bounds(&t->prover, &a->at, a->y, t->asked.goal.gap,
                                          t->asked.goal.tolerance, &(double){0});
    if (!verdict.settled && (result->solved || isinf(verdict.upper_bound)))
        return false;
    COPY(t->solution.x, a->at.x, p->variables);
    COPY(t->y, a->y, p->rows);
    smooth_evaluate(p, &t->solution);
    smooth_reduce(p, &t->solution, t->y, t->reduced);
    convex_set_bounds(result, verdict.lower_bound, verdict.upper_bound);
    if (verdict.settled) {
        result->status = WALRAS_OPTIMAL;
        result->stop = STOP_GAP;
    } else if (result->status != WALRAS_LIMIT && result->status != WALRAS_INTERRUPTED) {
        outcome_stall(result, "the prices are so large that rounding hides the gap");
    }
    return true;
}

failure *convex_offer(convex_state *t, const double *x, const double *price, outcome *result,
                      bool *taken)
{
    const smooth_program *p = &t->whole.program;
    attempt a = {0};
    failure *failed = begin(t, &a);
    for (int j = 0; !failed && j < p->variables; j++)
        a.at.x[j] = clamped(x[j], p->lower[j], p->upper[j]);
    for (int i = 0; !failed && i < p->rows; i++)
        a.y[i] = -price[i];
    *taken = !failed && take_if_proven(t, &a, result);
    arena_free(&a.memory);
    return failed;
}

static failure *name_conflict(convex_state *t, attempt *a)
{
    const smooth_program *p = &t->whole.program;
    TRY(begin(t, a));
    for (int j = 0; j < p->variables; j++)
        a->at.x[j] = clamped(0, p->lower[j], p->upper[j]);
    for (int i = 0; i < p->rows; i++)
        a->y[i] = -a->solver.certificate.price.at[i];
    smooth_evaluate(p, &a->at);
    return prove_infeasible(&t->prover, &a->at, a->y, 0);
}

static failure *solve(convex_state *t, attempt *a, outcome *result)
{
    const linear_program *lp = &t->model.linear.program;
    linear_answer found;
    bool taken = false;
    TRY(convex_allow_proofs(t));
    TRY(linear_load(&a->solver, lp));
    TRY(linear_solve(&a->solver, lp, NULL, &found));
    failure *verdict = found.status == LINEAR_OPTIMAL
                           ? convex_offer(t, found.x, found.price, result, &taken)
                       : found.status == LINEAR_UNBOUNDED
                           ? prover_unbounded(&t->prover, a->solver.certificate.ray.at)
                           : name_conflict(t, a);
    result->method = verdict || taken ? "simplex" : result->method;
    return verdict;
}

failure *convex_by_simplex(convex_state *t, const settings *s, outcome *result)
{
    const smooth_program *p = &t->whole.program;
    if (p->add_curved || p->rows > MOST_SIMPLEX_ROWS || !linear_available())
        return NULL;
    notify(t->asked.warnings,
           "the interior point method has stalled; the simplex method takes over");
    attempt a = {.solver.deadline = s->deadline};
    failure *failed = solve(t, &a, result);
    linear_close(&a.solver);
    arena_free(&a.memory);
    if (failed && failed->status != WALRAS_STALLED && failed->status != WALRAS_SYSTEM_ERROR)
        return failed;
    failure_free(failed);
    return NULL;
}
