/* The last resort for a linear model. What the simplex method finds is judged like any answer. */
#include "problems/convex/state.h"
#include "workers/solvers/linear/linear.h"

/* The simplex method cannot be stopped by a limit or a signal, so it gets only models that it
 * solves quickly. */
enum { MOST_ROWS = 20000 };

typedef struct attempt {
    linear_solver solver;
    smooth_point at;
    double *y;
} attempt;

static failure *take_if_proven(convex_state *t, attempt *a, const linear_answer *found,
                               outcome *result)
{
    const smooth_program *p = &t->whole.program;
    for (int j = 0; j < p->variables; j++)
        a->at.x[j] = clamped(found->x[j], p->lower[j], p->upper[j]);
    for (int i = 0; i < p->rows; i++)
        a->y[i] = -found->price[i];
    smooth_evaluate(p, &a->at);
    smooth_verdict verdict = prove_bounds(&t->prover, &a->at, a->y, t->asked.goal.gap,
                                          t->asked.goal.tolerance, &(double){0});
    if (!verdict.settled && (result->solved || isinf(verdict.upper_bound)))
        return NULL;
    COPY(t->solution.x, a->at.x, p->variables);
    COPY(t->y, a->y, p->rows);
    convex_set_bounds(result, verdict.lower_bound, verdict.upper_bound);
    result->method = "simplex";
    if (verdict.settled)
        result->status = WALRAS_OPTIMAL;
    else
        outcome_stall(result, "the prices are so large that rounding hides the gap");
    return NULL;
}

static failure *name_conflict(convex_state *t, attempt *a)
{
    const smooth_program *p = &t->whole.program;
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
    TRY(convex_allow_proofs(t));
    TRY(smooth_point_create(&a->at, &t->memory, &t->whole.program));
    NEW(&t->memory, a->y, program_rows(lp));
    TRY(linear_load(&a->solver, lp));
    TRY(linear_solve(&a->solver, lp, NULL, &found));
    if (found.status == LINEAR_OPTIMAL)
        return take_if_proven(t, a, &found, result);
    failure *verdict = found.status == LINEAR_UNBOUNDED
                           ? prover_unbounded(&t->prover, a->solver.certificate.ray.at)
                           : name_conflict(t, a);
    result->method = verdict ? "simplex" : result->method;
    return verdict;
}

failure *convex_by_simplex(convex_state *t, outcome *result)
{
    const smooth_program *p = &t->whole.program;
    if (p->add_curved || p->rows > MOST_ROWS || !linear_available())
        return NULL;
    notify(t->asked.warnings,
           "the interior point method has stalled; the simplex method takes over");
    attempt a = {0};
    failure *failed = solve(t, &a, result);
    linear_close(&a.solver);
    if (failed && failed->status != WALRAS_STALLED && failed->status != WALRAS_SYSTEM_ERROR)
        return failed;
    failure_free(failed);
    return NULL;
}
