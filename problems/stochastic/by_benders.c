/* --method benders. An integer first stage is relaxed at first, and the main run goes on from those
 * cuts with an integer program as its master. */
#include "problems/linear_support/diagnosis.h"
#include "problems/stochastic/state.h"

/* A run with many scenarios starts from the decisions for a sample of one scenario in THINNING.
 * The sample is solved to the full gap, since each pass that this saves later costs as much as
 * many passes over the sample. */
enum { THINNING = 8, SMALLEST_SAMPLE = 12, LARGEST_SAMPLE = 20000 };
/* The optimum is expected to move by this share of what it moved the time before. */
static const double NEXT_MOVE = 0.3;

/* Many groups make a model that deserves more trust than the master's default gives it. */
static const double EPIGRAPH_WEIGHT = 16;

static failure *scale_start(stochastic_state *t)
{
    double *start = NULL;
    NEW(&t->memory, start, t->columns);
    for (int i = 0; i < t->columns; i++)
        start[i] = t->benders.engine.start[i] / t->units.column[i];
    t->benders.engine.start = start;
    return NULL;
}

failure *by_benders_load(stochastic_state *t, decomposition *d)
{
    benders *b = &t->benders;
    TRY(comm_agree(t->asked.comm, stochastic_open_benders(t, &t->model.tree, NULL, b)));
    TRY(stochastic_find_start(t, "decisions", t->columns, &b->engine.start));
    TRY(comm_agree(t->asked.comm, b->engine.start ? scale_start(t) : NULL));
    *d = b->engine;
    /* The bound-only run shows no solution. */
    d->integer = t->integer_first && t->asked.search.bound_only;
    return NULL;
}

/* On rank 0, which has the master's last LP. */
static failure *name_conflict(const stochastic_state *t)
{
    const cut_list *proof = &t->benders.model.proof;
    name_list named = {0};
    for (int j = 0; j < cuts_count(proof); j++) {
        const cut *c = &proof->cuts.at[j];
        size_t ancestor = c->first + (size_t)c->length;
        if (!c->combination_length)
            continue;
        int index = proof->index.at[ancestor];
        label name = proof->value.at[ancestor] == 0
                         ? smps_event_name(&t->model, index)
                         : linear_model_row_name(&t->model.core, t->model.first_rows.at[index]);
        name_list_add(&named, name.text);
    }
    if (!named.count)
        return failure_new(WALRAS_INFEASIBLE,
                           "no first stage in whole numbers suits all scenarios");
    return failure_new(WALRAS_INFEASIBLE, "no first stage is feasible for %s%s",
                       named.count > 1 ? "all of: " : "", name_list_text(&named));
}

static failure *explain(const stochastic_state *t, failure *verdict)
{
    if (!verdict || verdict->status != WALRAS_INFEASIBLE)
        return verdict;
    failure_free(verdict);
    return comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? name_conflict(t) : NULL);
}

/* The multipliers of the master's LP price the first stage's rows, and give each group's slope. */
static failure *keep_proof(stochastic_state *t, int groups, double bound)
{
    const cut_list *proof = &t->benders.model.proof;
    t->proof = (certificate){groups, .bound = bound};
    NEW(&t->memory, t->proof.slopes, (size_t)groups * (size_t)t->columns);
    if (!t->integer_first)
        NEW(&t->memory, t->row_prices, t->model.first_rows.count);
    for (int j = 0; j < cuts_count(proof); j++) {
        const cut *c = &proof->cuts.at[j];
        size_t ancestor = c->first + (size_t)c->length;
        double sign = c->combination_length ? proof->value.at[ancestor] : 0;
        if (sign == 0)
            cut_add_to(proof, j, -c->weight,
                       t->proof.slopes + (size_t)c->group * (size_t)t->columns);
        else if (t->row_prices)
            t->row_prices[proof->index.at[ancestor]] += sign * c->weight;
    }
    return NULL;
}

/* On rank 0: the lower bound from the run's last cuts. */
static failure *find_bound(stochastic_state *t, const outcome *result, double *bound)
{
    model_optimum last = {result->groups, .bound = INFINITY};
    failure *failed = cut_model_solve(&t->benders.model, &result->cuts, &last);
    if (failed && failed->status != WALRAS_INFEASIBLE)
        return failed;
    failure_free(failed);
    *bound = -last.bound;
    return isfinite(*bound) && !t->benders.model.integer ? keep_proof(t, result->groups, *bound)
                                                         : NULL;
}

static failure *relax(stochastic_state *t, const settings *given, decomposition *d)
{
    settings s = settings_for_opening(given, given->groups);
    outcome relaxed = {0};
    double bound = 0;
    failure *failed = master_solve(t->asked.comm, d, &s, &relaxed);
    if (!failed)
        failed = comm_agree(t->asked.comm,
                            t->asked.comm->rank == 0 ? find_bound(t, &relaxed, &bound) : NULL);
    failed = failed ? failed : outcome_share(&relaxed, t->asked.comm);
    t->relaxed_cuts = relaxed.cuts;
    relaxed.cuts = (cut_list){0};
    outcome_free(&relaxed);
    benders_insist_on_integers(&t->benders);
    d->model_lp = t->benders.engine.model_lp;
    d->first_cuts = &t->relaxed_cuts;
    return failed;
}

/* A sample that is infeasible or unbounded is passed over, and the main run tells why. */
static failure *solve_sample(stochastic_state *t, const settings *given, int size, double *x,
                             decomposition *d)
{
    event_tree sample = t->model.tree;
    benders b = {0};
    outcome result = {0};
    sample.sample = size;
    failure *failed = comm_agree(t->asked.comm, stochastic_open_benders(t, &sample, NULL, &b));
    settings s = settings_for_opening(given, b.engine.default_groups);
    s.epigraph_weight_per_cut = given->epigraph_weight_per_cut;
    s.gap = given->gap;
    b.engine.start = d->start;
    b.engine.first_radius = d->first_radius;
    failed = failed ? failed : master_solve(t->asked.comm, &b.engine, &s, &result);
    if (!failed && result.solved && t->asked.comm->rank == 0) {
        double moved = 0, size_of_x = 1;
        for (int i = 0; i < t->columns; i++) {
            moved += pow(result.price[i] - d->start[i], 2);
            size_of_x += pow(result.price[i], 2);
        }
        d->first_radius = fmax(NEXT_MOVE * sqrt(moved), 1e-3 * sqrt(size_of_x));
        d->start = COPY(x, result.price, t->columns);
    }
    outcome_free(&result);
    benders_close(&b);
    if (failed && failed->status == WALRAS_SYSTEM_ERROR)
        return failed;
    failure_free(failed);
    return NULL;
}

static failure *open_with_samples(stochastic_state *t, const settings *s, decomposition *d)
{
    double *x = arena_take(&t->memory, (size_t)t->columns, sizeof *x);
    TRY(comm_agree(t->asked.comm, x ? NULL : failure_no_memory()));
    int size = d->block_count;
    while (size / THINNING >= SMALLEST_SAMPLE)
        size /= THINNING;
    for (; size <= d->block_count / THINNING && size <= LARGEST_SAMPLE; size *= THINNING)
        TRY(solve_sample(t, s, size, x, d));
    return NULL;
}

failure *by_benders_prepare(stochastic_state *t, bool resumed, settings *s, decomposition *d)
{
    s->epigraph_weight_per_cut = EPIGRAPH_WEIGHT;
    failure *failed =
        t->asked.comm->rank == 0 && !d->start ? benders_find_start(&t->benders) : NULL;
    TRY(comm_agree(t->asked.comm, failed));
    bool warm = comm_any(t->asked.comm, d->start);
    d->start = t->benders.engine.start;
    bool relaxes = t->integer_first && !d->integer;
    if (!warm && (!resumed || relaxes) && events_stages(&t->model.tree) == 2)
        TRY(open_with_samples(t, s, d));
    return relaxes ? relax(t, s, d) : NULL;
}

/* The run's lower bound may rest on the centre's weights. Only that of the cuts' LP is checked. */
static void hold_to_bound(const stochastic_state *t, double gap, double bound, outcome *result)
{
    bool converged = result->status == WALRAS_OPTIMAL;
    double cost = result->last.upper_bound;
    if (converged && t->integer_first && !t->benders.model.integer)
        return;
    result->last.lower_bound = bound;
    outcome_set_objective(result, cost);
    if (undercuts_bound(cost, bound, gap)) {
        result->last.lower_bound = -INFINITY;
        leave_unsolved(result);
        outcome_stall(result, "rounding makes the cuts contradict the cost of the decisions");
    } else if (converged && result->last.gap > gap) {
        outcome_stall(result, "rounding keeps the cuts from proving the bound");
    }
}

failure *by_benders_conclude(stochastic_state *t, outcome *result, failure *verdict)
{
    TRY(explain(t, verdict));
    double bound = 0;
    TRY(comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? find_bound(t, result, &bound) : NULL));
    if (t->asked.comm->rank == 0)
        hold_to_bound(t, t->asked.search.gap, bound, result);
    outcome_share_ending(result, t->asked.comm);
    TRY(outcome_share(result, t->asked.comm));
    if (t->integer_first && !t->benders.model.integer)
        result->status = result->status == WALRAS_OPTIMAL ? WALRAS_DUAL_OPTIMAL : result->status;
    else if (result->solved)
        t->decisions = result->price;
    return NULL;
}
