/* A linear or quadratic model by the barrier method. Only rank 0 has the model. */
#include "common/comm/parking.h"
#include "master/methods/barrier_run.h"
#include "problems/convex/state.h"

static failure *judge(void *context, const double *x, const double *price, barrier_verdict *found)
{
    convex_state *t = context;
    TRY(convex_open_whole(t));
    TRY(convex_allow_proofs(t));
    COPY(t->solution.x, x, t->whole.program.variables);
    for (int i = 0; i < t->whole.program.rows; i++)
        t->y[i] = 0 - price[i];
    smooth_verdict proven = convex_judge(t);
    *found = (barrier_verdict){proven.lower_bound, proven.upper_bound, proven.gap, proven.settled};
    return NULL;
}

/* Q's curvature is the same everywhere, so one test is enough. */
static failure *check_model(convex_state *t)
{
    TRY(linear_model_check_bounds(&t->model.linear));
    if (!t->model.linear.quadratic.count)
        return NULL;
    TRY(convex_open_whole(t));
    return convex_enter(t);
}

/* The method for smooth models forms no normal equations, and so bears worse conditioning. */
static failure *end_stalled(convex_state *t, const settings *s, outcome *result)
{
    const comm *all = t->asked.comm;
    TRY(convex_explain(t, s, result));
    if (result->status != WALRAS_STALLED || result->solved ||
        !comm_any(all, t->model.linear.quadratic.count))
        return NULL;
    if (all->rank == 0)
        notify(t->asked.warnings, "%s; the method for smooth models takes over",
               outcome_cause(result));
    return convex_by_interior_instead(t, s, result);
}

failure *convex_by_barrier(convex_state *t, const settings *s, outcome *result)
{
    const comm *all = t->asked.comm;
    linear_model *m = &t->model.linear;
    const idle_list idle[] = {IDLE_LIST(m->program.columns), IDLE_LIST(m->program.rows),
                              IDLE_LIST(m->program.entries), IDLE_LIST(m->columns.text),
                              IDLE_LIST(m->columns.start),   IDLE_LIST(m->columns.slots),
                              IDLE_LIST(m->rows.text),       IDLE_LIST(m->rows.start),
                              IDLE_LIST(m->rows.slots),      IDLE_LIST(m->forms)};
    barrier_task task = {all,
                         t->asked.goal.gap,
                         t->asked.goal.tolerance,
                         t->asked.factoring,
                         &m->program,
                         &m->quadratic,
                         m->constant,
                         judge,
                         t,
                         idle,
                         COUNT_OF(idle),
                         .warnings = t->asked.warnings};
    TRY(comm_agree(all, all->rank == 0 ? check_model(t) : NULL));
    failure *failed = barrier_run_solve(&task, s, result);
    t->structure = task.structure;
    TRY(failed);
    TRY(comm_agree(all, all->rank == 0 ? convex_open_whole(t) : NULL));
    convex_set_bounds(result, result->last.lower_bound, result->last.upper_bound);
    return result->status == WALRAS_STALLED ? end_stalled(t, s, result) : NULL;
}
