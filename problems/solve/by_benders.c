/* --method benders. The master's prices are the linking columns. If some are integer, they are
 * relaxed at first, and the main run goes on from those cuts with an integer program as its master.
 */
#include "problems/linear_support/diagnosis.h"
#include "problems/solve/state.h"

enum { DEFAULT_GROUPS = 32 };
/* Many groups make a model that deserves more trust than the master's default gives it. */
static const double EPIGRAPH_WEIGHT = 16;

static failure *open_scaled(solve_state *t, linear_program *scaled)
{
    const int_list *block = &t->plan.column_block;
    TRY(program_copy(scaled, &solve_model(t)->program));
    scaling_apply(t->units, scaled);
    return linked_blocks_open(&t->linked, scaled, block->at, solve_plan_column_blocks(&t->plan),
                              t->asked.groups ? t->asked.groups : DEFAULT_GROUPS,
                              solve_model(t)->constant);
}

static failure *set_up(solve_state *t, decomposition *d)
{
    linear_program scaled = {0};
    failure *failed = open_scaled(t, &scaled);
    program_free(&scaled);
    *d = t->linked.benders.engine;
    return comm_agree(t->asked.comm, failed);
}

/* The user's values where there are any, and otherwise some that the first stage's rows allow. */
static failure *find_start(solve_state *t, decomposition *d)
{
    const double_list *given = &t->convex.model.start;
    const int_list *columns = &t->linked.first.columns;
    double *start = NULL;
    TRY(benders_find_start(&t->linked.benders));
    NEW(&t->memory, start, columns->count);
    for (size_t k = 0; k < columns->count; k++) {
        int j = columns->at[k];
        double value = t->best.x ? t->best.x[j] : given->count ? given->at[j] : NAN;
        start[k] = isnan(value) ? t->linked.benders.engine.start[k]
                                : clamped(value / t->units.column[j], d->lower[k], d->upper[k]);
    }
    d->start = start;
    return NULL;
}

/* On rank 0: the lower bound from the run's last cuts. It leaves their weights in the model. */
static failure *find_bound(solve_state *t, const outcome *result, double *bound)
{
    model_optimum last = {result->groups, .bound = INFINITY};
    TRY(cut_model_solve(&t->linked.benders.model, &result->cuts, &last));
    *bound = -last.bound;
    return NULL;
}

static failure *relax(solve_state *t, const settings *given, decomposition *d)
{
    const comm *all = t->asked.comm;
    settings s = settings_for_opening(given, given->groups);
    outcome relaxed = {0};
    s.epigraph_weight_per_cut = EPIGRAPH_WEIGHT;
    failure *failed = master_solve(all, d, &s, &relaxed);
    if (!failed)
        failed = comm_agree(all, all->rank == 0 ? find_bound(t, &relaxed, &t->relaxation) : NULL);
    failed = failed ? failed : outcome_share(&relaxed, all);
    t->relaxed_cuts = relaxed.cuts;
    relaxed.cuts = (cut_list){0};
    outcome_free(&relaxed);
    benders_insist_on_integers(&t->linked.benders);
    d->model_lp = t->linked.benders.engine.model_lp;
    d->first_cuts = &t->relaxed_cuts;
    return failed;
}

static failure *solve(solve_state *t, const decomposition *problem, const settings *given,
                      outcome *result)
{
    const comm *all = t->asked.comm;
    decomposition d = *problem;
    settings s = *given;
    s.gap *= MASTER_GAP_SHARE;
    s.groups = t->linked.group_count;
    s.epigraph_weight_per_cut = EPIGRAPH_WEIGHT;
    failure *failed = comm_agree(all, all->rank == 0 ? find_start(t, &d) : NULL);
    failed = failed || !t->plan.integer ? failed : relax(t, &s, &d);
    failed = failed ? failed : master_solve(all, &d, &s, result);
    result->method = "benders";
    return failed;
}

/* The master's answer, on all ranks, and this rank's part of the model's. All are scaled. */
typedef struct lifting {
    double *linking, *slopes; /* the second goes by group */
    double *x, *price;
} lifting;

/* The multipliers of the master's LP price the first stage's rows, and give each group's slope. */
static void read_multipliers(const linked_blocks *l, lifting *w)
{
    const cut_list *proof = &l->benders.model.proof;
    for (int j = 0; j < cuts_count(proof); j++) {
        const cut *c = &proof->cuts.at[j];
        size_t origin = c->first + (size_t)c->length;
        double sign = c->combination_length ? proof->value.at[origin] : 0;
        if (sign == 0)
            cut_add_to(proof, j, -c->weight, w->slopes + (size_t)c->group * l->first.columns.count);
        else
            w->price[l->first.rows.at[proof->index.at[origin]]] += sign * c->weight;
    }
}

static failure *begin_lifting(solve_state *t, const outcome *result, lifting *w)
{
    const linked_blocks *l = &t->linked;
    size_t linking = l->first.columns.count;
    NEW(&t->memory, w->linking, linking);
    NEW(&t->memory, w->slopes, linking * (size_t)l->group_count);
    NEW(&t->memory, w->x, solve_model(t)->program.columns.count);
    NEW(&t->memory, w->price, solve_model(t)->program.rows.count);
    if (t->asked.comm->rank > 0)
        return NULL;
    for (size_t k = 0; k < linking; k++)
        w->x[l->first.columns.at[k]] = w->linking[k] = result->price[k];
    if (!t->plan.integer && isfinite(result->last.lower_bound))
        read_multipliers(l, w);
    return NULL;
}

static failure *lift_own_groups(solve_state *t, bool with_prices, lifting *w)
{
    const linked_blocks *l = &t->linked;
    for (int g = t->asked.comm->rank; g < l->group_count; g += t->asked.comm->size) {
        TRY(linked_blocks_complete(l, g, w->linking, w->x));
        if (with_prices)
            TRY(linked_blocks_price(l, g, w->slopes + (size_t)g * l->first.columns.count,
                                    w->price));
    }
    return NULL;
}

static failure *lift(solve_state *t, outcome *result)
{
    const comm *all = t->asked.comm;
    size_t linking = t->linked.first.columns.count, columns = t->plan.column_block.count;
    bool bounded = comm_any(all, all->rank == 0 && isfinite(result->last.lower_bound));
    lifting w = {0};
    TRY(comm_agree(all, begin_lifting(t, result, &w)));
    comm_copy(all, 0, w.linking, linking);
    comm_copy(all, 0, w.slopes, linking * (size_t)t->linked.group_count);
    TRY(comm_agree(all, lift_own_groups(t, bounded && !t->plan.integer, &w)));
    if (!t->plan.integer)
        return answer_from_parts(t, w.x, w.price, result);
    comm_sum(all, w.x, columns);
    for (size_t j = 0; j < columns; j++)
        w.x[j] *= t->units.column[j];
    return comm_agree(all, all->rank == 0 ? incumbent_offer(t, w.x) : NULL);
}

/* Only a certificate on the whole model is a proof, unless it is the whole numbers that fail. */
static failure *explain(solve_state *t, const settings *s, failure *verdict)
{
    bool infeasible = verdict->status == WALRAS_INFEASIBLE;
    if (!infeasible && verdict->status != WALRAS_UNBOUNDED)
        return verdict;
    failure_free(verdict);
    if (infeasible && t->linked.benders.model.integer &&
        comm_any(t->asked.comm, isfinite(t->relaxation)))
        return failure_new(WALRAS_INFEASIBLE,
                           "no whole numbers in the linking columns suit all the blocks");
    TRY(convex_find_certificate(&t->convex, s, true));
    return failure_new(WALRAS_STALLED, "the model seems %s, but there is no proof",
                       infeasible ? "infeasible" : "unbounded");
}

static failure *conclude(solve_state *t, const settings *s, outcome *result, failure *verdict)
{
    const comm *all = t->asked.comm;
    if (!verdict)
        verdict = comm_agree(all, all->rank == 0 ? find_bound(t, result, &result->last.lower_bound)
                                                 : NULL);
    if (verdict)
        return explain(t, s, verdict);
    return result->solved ? lift(t, result) : NULL;
}

const method_table BY_BENDERS = {.shares_model = true,
                                 .scales = true,
                                 .takes_start = true,
                                 .set_up = set_up,
                                 .solve = solve,
                                 .conclude = conclude};
