#include "master/methods/saddle_run.h"

#include "problems/direct.h"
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

static failure *begin(void *state, const record *saved)
{
    const saddle_run *run = state;
    return saved ? saddle_load(run->solver, saved) : NULL;
}

static failure *advance(void *state, int last, progress *row, walras_status *status)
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

static failure *save(void *state, record *to)
{
    return saddle_save(((saddle_run *)state)->solver, to);
}

failure *saddle_run_solve(const comm *t, saddle_run *run, int parts, const settings *s,
                          outcome *result)
{
    static const direct_method METHOD = {begin, advance, save, "saddle"};
    return direct_solve(t, &METHOD, run, parts, s, result);
}
