/* A linear or quadratic model by the barrier method. Only rank 0 has the model. */
#include "common/comm/parking.h"
#include "master/methods/barrier_run.h"
#include "problems/convex/state.h"
#include "workers/barrier/knob.h"

#include <limits.h>

static failure *judge(void *context, const double *x, const double *price, barrier_verdict *found)
{
    convex_state *t = context;
    TRY(convex_open_whole(t));
    TRY(convex_allow_proofs(t));
    COPY(t->solution.x, x, t->whole.program.variables);
    for (int i = 0; i < t->whole.program.rows; i++)
        t->y[i] = 0 - price[i];
    smooth_verdict proven = convex_judge(t);
    if (KNOB(LOG, 0))
        fprintf(stderr, "judge %.10g %.10g %d\n", proven.lower_bound, proven.upper_bound, proven.settled);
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

failure *convex_by_barrier(convex_state *t, const settings *s, outcome *result)
{
    const comm *all = t->asked.comm;
    linear_model *m = &t->model.linear;
    const idle_list idle[] = {
        IDLE_LIST(m->program.columns), IDLE_LIST(m->program.rows), IDLE_LIST(m->program.entries),
        IDLE_LIST(m->columns.text),    IDLE_LIST(m->columns.start), IDLE_LIST(m->columns.slots),
        IDLE_LIST(m->rows.text),       IDLE_LIST(m->rows.start),   IDLE_LIST(m->rows.slots),
        IDLE_LIST(m->forms)};
    barrier_task task = {all,
                         {t->asked.goal.gap, t->asked.goal.tolerance, FACTORING_AUTO, INT_MAX},
                         &m->program,
                         &m->quadratic,
                         m->constant,
                         judge,
                         t,
                         idle,
                         .idle_count = COUNT_OF(idle)};
    TRY(comm_agree(all, all->rank == 0 ? check_model(t) : NULL));
    failure *failed = barrier_run_solve(&task, s, result);
    t->structure = task.structure;
    TRY(failed);
    TRY(comm_agree(all, all->rank == 0 ? convex_open_whole(t) : NULL));
    convex_set_bounds(result, result->last.lower_bound, result->last.upper_bound);
    return result->status == WALRAS_STALLED && !KNOB(STATS, 0) ? convex_explain(t, s, result) : NULL;
}
