#include "problems/stochastic/model.h"

#include "workers/oracles/scenarios/equivalent.h"
#include "workers/oracles/scenarios/integrality.h"
#include "workers/oracles/scenarios/tree_scaling.h"

failure *stochastic_choose_method(stochastic_state *t, stochastic_method asked)
{
    const event_tree *future = &t->model.tree;
    t->columns = program_columns(&future->stages.at[0].program);
    t->integer_first = program_has_integers(&future->stages.at[0].program);
    for (int s = 1; s < events_stages(future); s++)
        t->integer_later |= program_has_integers(&future->stages.at[s].program);
    bool needs_dual = t->integer_later && !integrality_applies(future);
    t->by_dual = asked == STOCHASTIC_AUTO ? needs_dual : asked == STOCHASTIC_DUAL;
    t->by_saddle = asked == STOCHASTIC_SADDLE;
    if (t->by_saddle && (t->integer_first || t->integer_later))
        return failure_new(WALRAS_BAD_INPUT, "--method saddle takes no integer columns");
    if (needs_dual && !t->by_dual)
        return failure_new(WALRAS_BAD_INPUT,
                           "--method benders takes integer columns in a second and last stage only "
                           "if it depends on binary columns alone; use --method dual");
    return NULL;
}

static failure *build_mean(stochastic_state *t, tree_walk *w, linear_program *mean)
{
    TRY(program_copy(&t->first_stage, &t->model.tree.stages.at[0].program));
    TRY(walk_open(w, &t->model.tree));
    return equivalent_of_mean(w, mean);
}

static failure *choose_units(stochastic_state *t, const comm *all, const linear_program *mean)
{
    TRY(comm_agree(all,
                   (all->rank == 0 ? scaling_choose : scaling_none)(&t->units, &t->memory, mean)));
    comm_copy(all, 0, t->units.column, mean->columns.count);
    comm_copy(all, 0, t->units.row, mean->rows.count);
    return NULL;
}

failure *stochastic_scale(stochastic_state *t, const comm *all, units_source *source, void *context)
{
    tree_walk walk = {0};
    linear_program mean = {0};
    failure *failed = comm_agree(all, build_mean(t, &walk, &mean));
    if (!failed)
        failed =
            source ? source(context, &mean, &t->memory, &t->units) : choose_units(t, all, &mean);
    walk_close(&walk);
    program_free(&mean);
    if (!failed)
        events_scale(&t->model.tree, t->units);
    return failed;
}
