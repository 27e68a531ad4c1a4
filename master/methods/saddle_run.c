#include "master/methods/saddle_run.h"

#include "master/driver/driver.h"
#include "master/driver/method.h"
#include "workers/dispatch/partition.h"

failure *saddle_run_layout(const comm *t, int parts, arena *owner, saddle_layout *layout)
{
    int *first = NULL;
    NEW(owner, first, t->size + 1);
    partition_into_runs(NULL, parts, t->size, first);
    *layout =
        (saddle_layout){t, parts, first[t->rank], .count = first[t->rank + 1] - first[t->rank]};
    return NULL;
}

/* The solver has its first point from when it was opened. */
static failure *start(void *state)
{
    (void)state;
    return NULL;
}

static failure *step(void *state, int last, progress *row, walras_status *status)
{
    saddle_run *run = state;
    saddle_advance(run->solver, last, &run->answer);
    *status = run->answer.status;
    row->iteration = run->answer.iterations;
    row->lower_bound = run->answer.verdict.lower_bound;
    row->upper_bound = run->answer.verdict.upper_bound;
    row->gap = run->answer.verdict.gap;
    return *status == WALRAS_OPTIMAL && run->review ? run->review(run->context, row, status) : NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    saddle *solver = ((saddle_run *)state)->solver;
    return stored->loading ? saddle_load(solver, stored->fields)
                           : saddle_save(solver, stored->fields);
}

failure *saddle_run_solve(const comm *t, saddle_run *run, int parts, const settings *s,
                          outcome *result)
{
    static const master_method METHOD = {
        .name = "saddle", .start = start, .step = step, .save_or_load = save_or_load};
    return driver_solve_by_steps(t, &METHOD, run, parts, s, result);
}
