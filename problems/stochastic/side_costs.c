/* Runs of the master beside the main one, which each give one number. */
#include "problems/stochastic/state.h"
#include "workers/oracles/scenarios/expected_cost.h"

/* The number of groups is fixed, so that the sums do not depend on the ranks. */
enum { APPRAISAL_GROUPS = 64 };

static failure *one_pass(const comm *ranks, const decomposition *d, int groups, double *cost)
{
    settings s = settings_default();
    outcome result = {0};
    s.groups = groups;
    s.max_iterations = 1;
    failure *failed = master_solve(ranks, d, &s, &result);
    *cost = -result.last.lower_bound;
    comm_copy(ranks, 0, cost, 1);
    outcome_free(&result);
    return failed;
}

failure *cost_of_appraisal(const comm *ranks, const event_tree *future, const double *x,
                           const double *floor, double slack, int groups, double *cost)
{
    expected_cost a = {future, x, floor, slack, 0};
    decomposition d = expected_cost_decomposition(&a);
    return one_pass(ranks, &d, groups, cost);
}

failure *cost_of_decisions(const comm *ranks, const stochastic_state *t, const event_tree *future,
                           const double *x, double *cost)
{
    if (t->integer_later) {
        TRY(cost_of_appraisal(ranks, future, x, NULL, 0, APPRAISAL_GROUPS, cost));
        *cost += program_cost(&future->stages.at[0].program, x) + t->model.core.constant;
        return NULL;
    }
    benders b = {0};
    failure *failed = comm_agree(ranks, stochastic_open_benders(t, future, x, &b));
    failed = failed ? failed : one_pass(ranks, &b.engine, b.engine.default_groups, cost);
    benders_close(&b);
    return failed;
}

static failure *bound_by_dual(const comm *ranks, const stochastic_state *t,
                              const event_tree *future, const settings *s, outcome *result)
{
    dual_decomposition c = {0};
    failure *failed =
        comm_agree(ranks, dual_decomposition_open(&c, future, t->copies.events,
                                                  t->model.core.constant, t->copies.bundles));
    failed = failed ? failed : master_solve(ranks, &c.relaxation.engine, s, result);
    dual_decomposition_close(&c);
    return failed;
}

static failure *bound_by_benders(const comm *ranks, const stochastic_state *t,
                                 const event_tree *future, const settings *s, outcome *result)
{
    benders b = {0};
    failure *failed = comm_agree(ranks, stochastic_open_benders(t, future, NULL, &b));
    b.engine.start = t->decisions;
    if (t->integer_first)
        benders_insist_on_integers(&b);
    failed = failed ? failed : master_solve(ranks, &b.engine, s, result);
    result->last = progress_negated(result->last);
    benders_close(&b);
    return failed;
}

failure *cost_bound(const comm *ranks, const stochastic_state *t, const event_tree *future,
                    const settings *given, double *bound)
{
    settings s = settings_for_opening(given, given->groups);
    outcome result = {0};
    s.gap = given->gap;
    s.epigraph_weight_per_cut = given->epigraph_weight_per_cut;
    failure *failed =
        (t->by_dual ? bound_by_dual : bound_by_benders)(ranks, t, future, &s, &result);
    *bound = result.last.lower_bound;
    comm_copy(ranks, 0, bound, 1);
    outcome_free(&result);
    return failed;
}

static failure *solve_mean(stochastic_state *t, double **x, bool *found)
{
    NEW(&t->memory, *x, t->columns);
    return benders_solve_mean(&t->model.tree, t->integer_first || t->integer_later, *x, found);
}

failure *value_information(const comm *ranks, stochastic_state *t)
{
    const event_tree *future = &t->model.tree;
    double *x = NULL;
    bool found = false;
    TRY(comm_agree(ranks, solve_mean(t, &x, &found)));
    if (found)
        TRY(cost_of_decisions(ranks, t, future, x, &t->cost_of_mean_decisions));
    failure *failed =
        cost_of_appraisal(ranks, future, NULL, NULL, 0, APPRAISAL_GROUPS, &t->wait_and_see);
    t->wait_and_see += t->model.core.constant;
    if (!failed || failed->status != WALRAS_UNBOUNDED)
        return failed;
    failure_free(failed);
    t->wait_and_see = -INFINITY;
    return NULL;
}
