#include "problems/couple/solve.h"

#include "common/base/clock.h"

static failure *open_outer_state(couple_state *t, const record *saved)
{
    TRY(outer_open(t));
    return saved && saved->count ? outer_unpack(t, saved) : NULL;
}

failure *couple_set_up(couple_state *t, const record *saved)
{
    return comm_agree(t->coupling.comm, open_outer_state(t, saved));
}

failure *couple_solve(couple_state *t, const notifier *warnings, const settings *s, outcome *result)
{
    coupling *c = &t->coupling;
    const double_list *history = &t->outer.history;
    t->settings = s;
    t->warnings = warnings;
    t->result = result;
    t->resumed = s->checkpoints.resume_from;
    t->started = clock_seconds() -
                 (history->count ? history->at[history->count - HISTORY + HISTORY_SECONDS] : 0);
    for (size_t k = 0; k < c->blocks.count; k++)
        c->blocks.at[k].program.patience.interrupt = s->interrupt;
    for (size_t k = 0; k < c->simulators.count; k++)
        c->simulators.at[k].program.patience.interrupt = s->interrupt;

    failure *failed = steps_solve(t);

    for (size_t k = 0; k < c->blocks.count; k++)
        t->repeated += c->blocks.at[k].program.repeated;
    for (size_t k = 0; k < c->simulators.count; k++)
        t->repeated += c->simulators.at[k].program.repeated;
    comm_sum(c->comm, &t->repeated, 1);
    comm_sum(c->comm, &c->calls, 1);
    if (!failed && c->comm->rank == 0 && t->repeated > 0)
        notify(warnings, "%.0f of the calls failed, and were made again", t->repeated);
    return failed;
}

void couple_free(couple_state *t)
{
    outer_close(t);
    coupling_free(&t->coupling);
    free(t->rows.all.at);
    free(t->rows.slopes.at);
    free(t->mix.weights.at);
    free(t->mix.plans.at);
    free(t->mix.total.at);
    free(t->mix.gross.at);
    record_free(&t->order);
}
