#include "problems/stochastic/solve.h"

#include "problems/linear_support/simplex_fallback.h"

failure *stochastic_set_up(stochastic_state *t, stochastic_settings asked, decomposition *d)
{
    t->asked = asked;
    t->least_cost = t->cost_of_decisions = (interval){NAN, NAN};
    t->wait_and_see = t->cost_of_mean_decisions = t->proof.bound = NAN;
    *d = (decomposition){0};
    if (!t->by_saddle)
        TRY(t->by_dual ? by_dual_load(t, d) : by_benders_load(t, d));
    d->maximises = t->model.core.sense < 0;
    return NULL;
}

failure *stochastic_prepare(stochastic_state *t, bool resumed, settings *s, decomposition *d)
{
    TRY(linear_model_check_bounds(&t->model.core));
    /* The solution must come within the gap of the dual's bound too. */
    s->gap /= t->by_dual ? 2 : 1;
    if (!t->by_saddle && !t->by_dual)
        t->opening = by_benders_prepare(t, resumed, s, d);
    return NULL;
}

failure *stochastic_solve(stochastic_state *t, const decomposition *d, const settings *s,
                          outcome *result)
{
    failure *opening = t->opening;
    t->opening = NULL;
    TRY(opening);
    return t->by_saddle ? by_saddle_solve(t, s, result) : master_solve(t->asked.comm, d, s, result);
}

failure *stochastic_conclude(stochastic_state *t, const settings *s, outcome *result,
                             failure *verdict)
{
    if (!t->by_saddle)
        verdict = t->by_dual ? by_dual_conclude(t, s, result, verdict)
                             : by_benders_conclude(t, result, verdict);
    result->method = t->by_saddle ? "saddle" : t->by_dual ? "dual" : "benders";
    if (fallback_is_needed(verdict, result, t->integer_first || t->integer_later))
        verdict = by_equivalent_settle(t, result, verdict);
    TRY(verdict);
    if (!t->decisions || result->status == WALRAS_INTERRUPTED || result->status == WALRAS_LIMIT)
        return NULL;
    if (t->sampled)
        TRY(estimate_bounds(t, s, result->last.lower_bound));
    t->values_asked = t->asked.value_of_information;
    return t->values_asked ? value_information(t->asked.comm, t) : NULL;
}
