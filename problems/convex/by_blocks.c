/* A model with a `block` suffix, through the master. The variables without one are a block too. */
#include "problems/convex/state.h"

#include "workers/dispatch/partition.h"
#include "workers/oracles/lagrangian/lagrangian.h"

/* The blocks' errors add up, and the bound is computed once more at the end. So the blocks and
 * the master get only these shares of the gap. */
static const double BLOCK_SHARE = 1e-3, MASTER_SHARE = 0.8;
/* The interior point method does not reach less with any certainty. */
static const double LEAST_GAP = 1e-10;

static failure *deal_variables(convex_state *t, partition *p)
{
    const int_list *block = &t->model.block;
    int *distinct = NULL;
    NEW(&t->memory, distinct, block->count);
    size_t count = sort_distinct_ints(COPY(distinct, block->at, block->count), block->count);
    TRY(partition_create(p, &t->whole, (int)count));
    for (size_t j = 0; j < block->count; j++)
        p->of_variable[j] = find_sorted_int(distinct, count, block->at[j]);
    return NULL;
}

static void deal_rows(const smooth_program *w, partition *p)
{
    for (int i = 0; i < w->rows; i++)
        for (int e = w->first[i]; e < w->first[i + 1]; e++) {
            int own = p->of_variable[w->column[e]];
            p->of_row[i] = e == w->first[i] || p->of_row[i] == own ? own : LINKING_ROW;
        }
}

static failure *deal_terms(const convex_state *t, partition *p)
{
    const smooth_program *w = &t->whole.program;
    const term_list *all = &t->model.terms;
    for (int k = 0; k < terms_count(all); k++) {
        const curved_term *one = &all->all.at[k];
        int first = term_first_entry(all, one), end = term_end_entry(all, one);
        const int *variable = all->variable.at;
        p->of_term[k] = first < end ? p->of_variable[variable[first]]
                        : one->row >= 0 && p->of_row[one->row] >= 0 ? p->of_row[one->row]
                                                                    : 0;
        for (int e = first; e < end; e++)
            if (p->of_variable[variable[e]] != p->of_term[k])
                return failure_new(
                    WALRAS_BAD_INPUT,
                    "%s has a nonlinear part that joins %s of block %d and %s of block %d; "
                    "change the blocks, or use --no-blocks",
                    smooth_row_label(w, one->row).text,
                    smooth_variable_label(w, variable[first]).text,
                    t->model.block.at[variable[first]], smooth_variable_label(w, variable[e]).text,
                    t->model.block.at[variable[e]]);
    }
    return NULL;
}

failure *convex_find_blocks(convex_state *t)
{
    partition *p = &t->blocks.partition;
    TRY(deal_variables(t, p));
    deal_rows(&t->whole.program, p);
    TRY(deal_terms(t, p));
    TRY(convex_enter(t));
    interior_goal goal = t->asked.goal;
    goal.gap = fmax(BLOCK_SHARE * goal.gap, LEAST_GAP);
    goal.tolerance = fmin(goal.tolerance, INTERIOR_TOLERANCE);
    TRY(convex_blocks_open(&t->blocks, t->curvature.bend, goal));
    return t->blocks.engine.price_count ? linear_require() : NULL;
}

/* The blocks' answers to the best prices prove the bound in a way that `verify` can follow. */
static failure *find_proof(const comm *ranks, convex_state *t, const double *price)
{
    const smooth_program *w = &t->whole.program;
    int *first = NULL;
    NEW(&t->memory, first, ranks->size + 1);
    NEW(&t->memory, t->touching, w->variables);
    partition_into_runs(NULL, t->blocks.partition.count, ranks->size, first);
    block_range own = {first[ranks->rank], first[ranks->rank + 1] - first[ranks->rank]};
    return convex_blocks_answer(&t->blocks, price, own, t->touching, t->y);
}

/* The multipliers of the master's LP mix the blocks' solutions into one that meets all rows. */
static failure *recover(convex_state *t, outcome *result)
{
    const smooth_program *w = &t->whole.program;
    double *x = t->solution.x;
    TRY(convex_allow_proofs(t));
    COPY(x, t->touching, w->variables);
    double bound = convex_judge_bound(t);
    model_optimum last = {result->groups, .bound = INFINITY};
    if (isfinite(result->last.lower_bound))
        TRY(cut_model_solve(&t->blocks.model, &result->cuts, &last));
    if (isfinite(last.bound))
        lagrangian_mix(&t->blocks.model.proof, ZERO(x, w->variables));
    for (int j = 0; j < w->variables; j++)
        x[j] = clamped(x[j], w->lower[j], w->upper[j]);
    convex_set_bounds(result, bound, convex_judge_point(t));
    if (result->status == WALRAS_OPTIMAL && !(result->last.gap <= t->asked.goal.gap))
        result->status = WALRAS_STALLED;
    return NULL;
}

static failure *decompose(convex_state *t, const decomposition *d, settings s, outcome *result)
{
    const smooth_program *w = &t->whole.program;
    s.gap *= MASTER_SHARE;
    TRY(master_solve(t->asked.comm, d, &s, result));
    result->method = "ipm";
    TRY(outcome_share(result, t->asked.comm));
    TRY(comm_agree(t->asked.comm, find_proof(t->asked.comm, t, result->price)));
    comm_sum(t->asked.comm, t->touching, (size_t)w->variables);
    comm_sum(t->asked.comm, t->y, (size_t)w->rows);
    return comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? recover(t, result) : NULL);
}

failure *convex_by_blocks(convex_state *t, const decomposition *d, const settings *given,
                          outcome *result)
{
    failure *failed = decompose(t, d, *given, result);
    bool stalled = comm_any(t->asked.comm, result->status == WALRAS_STALLED);
    bool unsaved = comm_any(t->asked.comm, result->unsaved);
    if (failed ? unsaved || failed->status == WALRAS_BAD_INPUT || failed->status == WALRAS_NO_MEMORY
               : !stalled)
        return failed;
    if (t->asked.comm->rank == 0)
        notify(t->asked.warnings, "%s; the model is now solved whole",
               failed ? failed->message : "the prices do not settle");
    failure_free(failed);
    return convex_by_interior_instead(t, given, result);
}
