#include "problems/solve/methods.h"

#include "problems/blocks/solve.h"
#include "problems/convex/solve.h"
#include "workers/saddle/saddle.h"

static failure *solve_convex(solve_state *t, const decomposition *d, const settings *s,
                             outcome *result)
{
    return convex_solve(&t->convex, d, s, result);
}

const method_table *solve_table_of(const solve_plan *plan)
{
    static const method_table BARRIER = {.solve = solve_convex};
    static const method_table ON_RANK_0 = {.takes_start = true, .solve = solve_convex};
    static const method_table ON_ALL = {
        .shares_model = true, .takes_start = true, .solve = solve_convex};
    static const method_table *const TABLES[] = {[METHOD_IPM] = &BARRIER,
                                                 [METHOD_LAGRANGIAN] = &BY_LAGRANGIAN,
                                                 [METHOD_BENDERS] = &BY_BENDERS,
                                                 [METHOD_SADDLE] = &ON_ALL,
                                                 [METHOD_WHOLE] = &BY_WHOLE};
    if (plan->method == METHOD_IPM && plan->nonlinear)
        return plan->by_suffix ? &ON_ALL : &ON_RANK_0;
    return TABLES[plan->method];
}

static bool decomposes(const solve_plan *plan)
{
    return plan->method == METHOD_LAGRANGIAN || plan->method == METHOD_BENDERS;
}

double solve_default_tolerance(const solve_plan *plan, double gap)
{
    if (plan->method == METHOD_SADDLE)
        return saddle_tolerance(gap);
    return plan->by_suffix || decomposes(plan) ? CONVEX_BLOCKS_TOLERANCE : INTERIOR_TOLERANCE;
}

failure *solve_share_model(solve_state *t)
{
    const comm *all = t->asked.comm;
    convex_model *m = &t->convex.model;
    record message = {0};
    if (!comm_any(all, !program_columns(&m->linear.program)))
        return NULL;
    failure *failed = comm_agree(all, all->rank == 0 ? convex_model_pack(m, &message) : NULL);
    failed = failed ? failed : comm_agree(all, comm_broadcast(all, 0, &message));
    failed = failed || all->rank == 0 ? failed : convex_model_unpack(m, &message);
    record_free(&message);
    return comm_agree(all, failed);
}

static convex_method convex_method_of(const solve_plan *plan)
{
    if (plan->method == METHOD_IPM)
        return plan->by_suffix ? BY_BLOCKS : plan->nonlinear ? BY_INTERIOR : BY_BARRIER;
    return plan->method == METHOD_SADDLE ? BY_SADDLE : BY_INTERIOR;
}

/* Every method's answer is judged and written by the code of convex, so that is always set up. */
static failure *set_up_method(solve_state *t, decomposition *d)
{
    const solve_plan *plan = &t->plan;
    const solve_settings *asked = &t->asked;
    const method_table *table = solve_table_of(plan);
    double tolerance =
        isnan(asked->tolerance) ? solve_default_tolerance(plan, asked->gap) : asked->tolerance;
    convex_settings for_convex = {.comm = asked->comm,
                                  .warnings = asked->warnings,
                                  .method = convex_method_of(plan),
                                  .goal = {asked->gap, tolerance, CORRECTORS_BY_COST},
                                  .factoring = asked->factoring};
    TRY(comm_agree(asked->comm, convex_set_up(&t->convex, for_convex, d)));
    TRY(table->set_up ? table->set_up(t, d) : NULL);
    d->maximises = comm_any(asked->comm, solve_model(t)->sense < 0);
    return NULL;
}

failure *solve_set_up(solve_state *t, decomposition *d)
{
    t->relaxation = NAN;
    t->inherited_bound = -INFINITY;
    t->priced = true;
    return set_up_method(t, d);
}

failure *solve_run(solve_state *t, const decomposition *d, const settings *s, outcome *result)
{
    const comm *all = t->asked.comm;
    bool completes = all->rank == 0 && t->plan.integer && t->convex.model.start.count;
    TRY(comm_agree(all, completes ? incumbent_from_start(t) : NULL));
    return solve_table_of(&t->plan)->solve(t, d, s, result);
}

/* Leaves only the model and the best solution. */
static void close_method(solve_state *t)
{
    convex_model kept = t->convex.model;
    t->convex.model = (convex_model){0};
    t->blocks.model = (linear_model){0};
    blocks_free(&t->blocks);
    linked_blocks_close(&t->linked);
    cuts_free(&t->relaxed_cuts);
    convex_free(&t->convex);
    t->convex = (convex_state){.model = kept};
    t->blocks = (blocks_state){0};
    t->linked = (linked_blocks){0};
    t->relaxed_cuts = (cut_list){0};
}

void solve_free(solve_state *t)
{
    close_method(t);
    convex_model_free(&t->convex.model);
    solve_plan_free(&t->plan);
    arena_free(&t->memory);
}

/* Returns the method that is to take over, or METHOD_AUTO for none. Only rank 0 knows. */
static solve_method successor(solve_state *t, const outcome *result, const failure *verdict)
{
    const solve_plan *plan = &t->plan;
    walras_status status = verdict ? verdict->status : result->status;
    /* The barrier method fails so only if its factor does not fit. */
    if (t->convex.method == BY_BARRIER && verdict && status == WALRAS_STALLED)
        return plan->may_hand_over ? METHOD_SADDLE : METHOD_AUTO;
    if (!decomposes(plan))
        return METHOD_AUTO;
    if (!plan->integer)
        return status == WALRAS_STALLED ? METHOD_IPM : METHOD_AUTO;
    t->inherited_bound = verdict ? -INFINITY : result->last.lower_bound;
    if (status == WALRAS_STALLED && (verdict || plan->may_hand_over))
        return METHOD_WHOLE;
    bool open = status == WALRAS_DUAL_OPTIMAL && !t->asked.search.bound_only;
    return open && plan->may_hand_over && whole_is_worth_trying(t) ? METHOD_WHOLE : METHOD_AUTO;
}

/* The new method starts a history of its own. Its checkpoints have the new plan, so a resumed run
 * goes straight on with it. */
static failure *hand_over(solve_state *t, solve_method method, const settings *given,
                          outcome *result)
{
    const comm *all = t->asked.comm;
    settings s = *given;
    outcome before = *result;
    decomposition d;
    s.checkpoints.resume_from = NULL;
    s.checkpoints.keep_last_state = false;
    s.report = s.report_search;
    *result = (outcome){0};
    close_method(t);
    t->plan.method = method;
    t->asked.remembered->count = 0;
    failure *failed = comm_agree(all, solve_plan_save(&t->plan, t->asked.remembered));
    failed = failed || !solve_table_of(&t->plan)->shares_model ? failed : solve_share_model(t);
    failed = failed ? failed : set_up_method(t, &d);
    failed = failed ? failed : solve_table_of(&t->plan)->solve(t, &d, &s, result);
    outcome_add_times(result, &before);
    outcome_free(&before);
    return failed;
}

static failure *hand_over_if_needed(solve_state *t, const settings *s, outcome *result,
                                    failure *verdict)
{
    const comm *all = t->asked.comm;
    double next = all->rank == 0 ? successor(t, result, verdict) : 0;
    comm_copy(all, 0, &next, 1);
    if (next == METHOD_AUTO)
        return verdict;
    const char *why = verdict                            ? verdict->message
                      : result->status == WALRAS_STALLED ? outcome_cause(result)
                                                         : "the decomposition leaves a gap";
    if (all->rank == 0)
        notify(t->asked.warnings, "%s; method %s takes over", why,
               solve_method_name((solve_method)next));
    failure_free(verdict);
    return hand_over(t, (solve_method)next, s, result);
}

/* Some methods prove that there is no optimum in their own terms, which `verify` cannot follow. */
static failure *add_certificate(solve_state *t, const settings *s, failure *verdict)
{
    bool unbounded = verdict->status == WALRAS_UNBOUNDED;
    if ((!unbounded && verdict->status != WALRAS_INFEASIBLE) ||
        comm_any(t->asked.comm, t->convex.certificate.status != WALRAS_OK))
        return verdict;
    return failure_first(convex_find_certificate(&t->convex, s, unbounded), verdict);
}

static failure *finish(solve_state *t, const settings *s, outcome *result)
{
    if (t->plan.integer)
        return answer_from_incumbent(t, result);
    if (result->status != WALRAS_OPTIMAL || t->convex.model.terms.all.count)
        return NULL;
    t->vertex = t->plan.method == METHOD_WHOLE;
    return t->vertex || !t->asked.crossover ? NULL
                                            : convex_cross_over(&t->convex, s, result, &t->vertex);
}

failure *solve_conclude(solve_state *t, const settings *s, outcome *result, failure *verdict)
{
    const comm *all = t->asked.comm;
    const method_table *table = solve_table_of(&t->plan);
    verdict = table->conclude ? table->conclude(t, s, result, verdict) : verdict;
    verdict = hand_over_if_needed(t, s, result, verdict);
    if (verdict)
        return add_certificate(t, s, verdict);
    TRY(comm_agree(all, all->rank == 0 ? finish(t, s, result) : NULL));
    outcome_share_ending(result, all);
    return NULL;
}
