/* From an interior solution of an LP to a vertex. The vertex is judged like any answer. */
#include "common/base/clock.h"
#include "problems/convex/state.h"
#include "workers/solvers/linear/linear.h"

static failure *cross(convex_state *t, linear_solver *solver, linear_basis *basis, outcome *result,
                      bool *reached)
{
    const linear_program *p = &t->model.linear.program;
    linear_answer found;
    for (int i = 0; i < program_rows(p); i++)
        t->spare_y[i] = -t->y[i];
    TRY(linear_load(solver, p));
    TRY(linear_cross_over(solver, p, t->solution.x, t->spare_y, basis));
    TRY(linear_try(solver, p, basis, &found));
    return found.status == LINEAR_OPTIMAL ? convex_offer(t, found.x, found.price, result, reached)
                                          : NULL;
}

failure *convex_cross_over(convex_state *t, const settings *s, outcome *result, bool *reached)
{
    linear_solver solver = {.deadline = s->deadline, .save_memory = true, .bound_suffices = true};
    linear_basis basis = {0};
    double start = clock_seconds();
    *reached = false;
    failure *failed = cross(t, &solver, &basis, result, reached);
    linear_close(&solver);
    free(basis.at);
    result->master_seconds += clock_seconds() - start;
    if (!failed && !*reached)
        notify(t->asked.warnings, "the crossover %s; the solution is optimal, but not a vertex",
               clock_seconds() >= s->deadline ? "has run out of time"
                                              : "has found no vertex with a proof");
    return failed;
}
