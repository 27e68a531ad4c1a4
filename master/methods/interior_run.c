#include "master/methods/interior_run.h"

#include "master/driver/driver.h"
#include "master/driver/method.h"

static failure *start(void *state)
{
    interior_run *run = state;
    return comm_agree(run->comm,
                      run->solver ? interior_begin(run->solver, run->goal, &run->answer) : NULL);
}

static failure *step(void *state, int last, progress *row, walras_status *status)
{
    interior_run *run = state;
    const interior_answer *found = &run->answer;
    bool steps = run->solver && found->status == WALRAS_OK && found->iterations < last;
    TRY(comm_agree(run->comm, steps ? interior_step(run->solver, &run->answer) : NULL));
    double news[] = {found->status, found->iterations, found->verdict.lower_bound,
                     found->verdict.upper_bound, found->verdict.gap};
    comm_copy(run->comm, 0, news, COUNT_OF(news));
    *status = (walras_status)news[0];
    row->iteration = row->newton_steps = news[1];
    row->lower_bound = news[2];
    row->upper_bound = news[3];
    row->gap = news[4];
    return NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    interior_run *run = state;
    failure *failed = NULL;
    if (run->solver)
        failed = stored->loading
                     ? interior_load(run->solver, stored->fields, run->goal, &run->answer)
                     : interior_save(run->solver, stored->fields);
    return comm_agree(run->comm, failed);
}

failure *interior_run_solve(interior_run *run, const settings *s, outcome *result)
{
    static const master_method METHOD = {
        .name = "ipm", .start = start, .step = step, .save_or_load = save_or_load};
    return driver_solve_by_steps(run->comm, &METHOD, run, 1, s, result);
}
