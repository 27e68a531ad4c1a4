#include "workers/oracles/scenarios/integrality.h"

#include <float.h>

bool integrality_applies(const event_tree *t)
{
    const stage *second = &t->stages.at[1];
    bool applies = events_stages(t) == 2 && program_has_integers(&t->stages.at[0].program);
    for (size_t k = 0; k < second->links.count; k++) {
        linear_column c = t->stages.at[0].program.columns.at[second->links.at[k].column];
        applies &= c.integer && c.lower >= 0 && c.upper <= 1;
    }
    return applies;
}

failure *integrality_open(integrality *w, const event_tree *t, block_range events)
{
    *w = (integrality){events, .solved = 0};
    TRY(stage_lp_open(&w->lp, t, 1));
    NEW(&w->memory, w->value, t->sites.count);
    NEW(&w->memory, w->x, w->lp.state_size);
    NEW(&w->memory, w->enters, w->lp.state_size);
    for (size_t k = 0; k < w->lp.copy.links.count; k++)
        w->enters[w->lp.copy.links.at[k].column] = true;
    w->x[0] = NAN;
    return NULL;
}

void integrality_close(integrality *w)
{
    stage_lp_close(&w->lp);
    arena_free(&w->memory);
}

failure *integrality_archive(integrality *w, archive *a)
{
    ARCHIVE(a, w->x, w->lp.state_size);
    ARCHIVE_ONE(a, w->solved);
    ARCHIVE_ONE(a, w->least);
    ARCHIVE_ONE(a, w->most);
    return stage_lp_archive(&w->lp, a);
}

static failure *solve_next(integrality *w, double tolerance)
{
    double probability =
        events_make(w->lp.tree, FIRST_BRANCHING, w->events.first + w->solved++, w->value)
            .probability;
    integer_limits limits = NO_INTEGER_LIMITS;
    limits.gap = tolerance / w->events.count / fmax(probability, DBL_MIN);
    stage_answer relaxed;
    linear_answer whole;
    stage_lp_set_event(&w->lp, w->value);
    TRY(stage_lp_solve(&w->lp, w->x, 0, NULL, &relaxed));
    TRY(linear_solve_integer(&w->lp.solver, &w->lp.at_state, limits, &whole));
    w->least += whole.x ? probability * fmax(whole.bound - relaxed.value, 0) : INFINITY;
    w->most += whole.x ? probability * (whole.value - relaxed.value) : INFINITY;
    return NULL;
}

failure *integrality_measure(integrality *w, recourse_request asked)
{
    if (!same_numbers(w->x, asked.x, w->lp.state_size) || w->most - w->least > asked.tolerance) {
        COPY(w->x, asked.x, w->lp.state_size);
        w->solved = 0;
        w->least = w->most = 0;
        /* The other groups' LPs may still rule x out, and at far less cost. */
        asked.margin = isinf(asked.margin) ? INFINITY : 0;
    }
    for (double enough = w->least + asked.margin; w->solved < w->events.count && w->least < enough;)
        TRY(solve_next(w, asked.tolerance));
    return stage_lp_rest(&w->lp);
}

void integrality_tilt(const integrality *w, double fall, double *slope)
{
    for (int j = 0; j < w->lp.state_size; j++)
        if (w->enters[j])
            slope[j] += w->x[j] > 0 ? fall : -fall;
}
