/* The whole model by the interior point method, on rank 0. The other ranks only follow. */
#include "master/methods/interior_run.h"
#include "problems/convex/state.h"

static failure *open_solver(convex_state *t, interior **solver)
{
    TRY(formulas_allow_hessian(&t->whole));
    return interior_open(&t->whole.program, solver);
}

failure *convex_by_interior(convex_state *t, const settings *s, outcome *result)
{
    interior_run a = {.comm = t->asked.comm, .goal = t->asked.goal};
    failure *failed =
        comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? open_solver(t, &a.solver) : NULL);
    failed = failed ? failed : interior_run_solve(&a, s, result);
    if (!failed && a.solver) {
        COPY(t->solution.x, a.answer.at->x, t->whole.program.variables);
        COPY(t->y, a.answer.y, t->whole.program.rows);
    }
    interior_close(a.solver);
    if (failed || result->status != WALRAS_STALLED)
        return failed;
    if (t->asked.comm->rank == 0) {
        outcome_stall(result, "%s", a.answer.cause);
        failed = convex_by_simplex(t, s, result);
    }
    TRY(comm_agree(t->asked.comm, failed));
    result->solved = comm_any(t->asked.comm, result->solved);
    if (comm_any(t->asked.comm, result->status == WALRAS_OPTIMAL))
        result->status = WALRAS_OPTIMAL;
    return NULL;
}

failure *convex_by_interior_instead(convex_state *t, const settings *given, outcome *result)
{
    settings s = *given;
    s.checkpoints = (checkpoint_plan){0};
    t->touching = t->solution.x;
    t->method = BY_INTERIOR;
    outcome_free(result);
    return convex_by_interior(t, &s, result);
}
