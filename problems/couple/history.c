/* The history of a coupled run, which has a row for each pass of an auction. */
#include "problems/couple/state.h"

#include "common/base/clock.h"

progress history_row(const couple_state *t, size_t pass)
{
    const double *noted = t->outer.history.at + pass * HISTORY;
    double lower = outer_has_doubts(t) ? -INFINITY : noted[HISTORY_BOUND],
           upper = noted[HISTORY_COST];
    lower = fmin(lower, upper);
    return (progress){.iteration = (double)pass + 1,
                      .lower_bound = lower,
                      .upper_bound = upper,
                      .gap = isfinite(upper) ? (upper - lower) / fmax(1, fabs(upper)) : INFINITY,
                      .estimate = NAN,
                      .relative_gap = NAN,
                      .rounds = (double)pass + 1 + noted[HISTORY_SIMULATIONS],
                      .newton_steps = noted[HISTORY_NEWTON],
                      .seconds = noted[HISTORY_SECONDS]};
}

void history_update_last(couple_state *t, double model_bound)
{
    const outer_scalars *now = &t->outer.now;
    double *noted = t->outer.history.at + t->outer.history.count - HISTORY;
    noted[HISTORY_BOUND] = fmax(model_bound, now->model_bound);
    noted[HISTORY_COST] = now->best_cost;
    noted[HISTORY_SIMULATIONS] = t->coupling.simulators.count ? outer_simulations(t) : 0;
    noted[HISTORY_NEWTON] = now->newton_steps;
    noted[HISTORY_SECONDS] = clock_seconds() - t->started;
}

failure *history_note_pass(couple_state *t, double model_bound, double newton_steps)
{
    RESIZE(t->outer.history, t->outer.history.count + HISTORY);
    t->outer.now.newton_steps = newton_steps;
    history_update_last(t, model_bound);
    progress shown = history_row(t, (size_t)t->outer.now.passes++);
    if (t->settings->report)
        t->settings->report(t->settings->report_context, &shown);
    return NULL;
}
