#include "problems/stochastic/state.h"

void stochastic_free(stochastic_state *t)
{
    benders_close(&t->benders);
    cuts_free(&t->relaxed_cuts);
    dual_decomposition_close(&t->copies);
    tree_clear(&t->search.tree);
    failure_free(t->opening);
    program_free(&t->first_stage);
    smps_free(&t->model);
    arena_free(&t->memory);
}

failure *stochastic_open_benders(const stochastic_state *t, const event_tree *future,
                                 const double *fixed, benders *b)
{
    stage_names called = {{smps_event_name, &t->model}, {smps_first_column_name, &t->model}};
    return benders_open(b, future, called, t->model.core.constant, fixed);
}

failure *stochastic_find_start(stochastic_state *t, const char *name, int count,
                               const double **start)
{
    const stochastic_settings *asked = &t->asked;
    return asked->start ? asked->start(asked->start_context, name, count, &t->memory, start) : NULL;
}
