#include "problems/blocks/solve.h"

#include "problems/blocks/dive.h"
#include "problems/linear_support/diagnosis.h"
#include "problems/linear_support/simplex_fallback.h"

/* A mixture has the errors of the blocks' solutions and of their weights together. */
static const double MIXTURE_TOLERANCE = 10 * PROOF_TOLERANCE, MIXTURE_NOISE = 1e-14;

failure *blocks_split(blocks_state *t)
{
    t->scaled = t->model;
    t->scaled.program = (linear_program){0};
    TRY(program_copy(&t->scaled.program, &t->model.program));
    scaling_apply(t->units, &t->scaled.program);
    return split_open(&t->split, &t->scaled, t->scaled.program.columns.at, t->row_block);
}

void blocks_free(blocks_state *t)
{
    split_close(&t->split);
    tree_clear(&t->search.tree);
    program_free(&t->scaled.program);
    linear_model_free(&t->model);
    arena_free(&t->memory);
}

double blocks_price_unit(const blocks_state *t, int price)
{
    price_origin origin = t->split.origins.at[price];
    if (origin.row >= 0)
        return t->units.row[origin.row];
    return origin.column >= 0 ? 1 / t->units.column[origin.column] : 1;
}

failure *blocks_scale_start(blocks_state *t, decomposition *d)
{
    double *start = NULL;
    NEW(&t->memory, start, d->price_count);
    for (int i = 0; i < d->price_count; i++)
        start[i] = d->start[i] / blocks_price_unit(t, i);
    d->start = start;
    return NULL;
}

static void accept_mixture(blocks_state *t, linear_solver *scratch, const double *mixture,
                           double gap, outcome *result)
{
    const linear_program *p = &t->scaled.program;
    linear_certificate *c = &scratch->certificate;
    bool converged = result->status == WALRAS_OPTIMAL;
    linear_inherit(scratch, 0, 0, NULL);
    int row = certificate_violated_row(c, p, mixture, MIXTURE_NOISE, MIXTURE_TOLERANCE);
    if (row >= 0)
        row = certificate_violated_row(c, p, mixture, 0, MIXTURE_TOLERANCE);
    double cost = program_cost(p, c->x.at) + t->model.constant;
    if (row >= 0 || undercuts_bound(cost, result->last.lower_bound, gap)) {
        leave_unsolved(result);
        if (converged)
            outcome_stall(result, "rounding makes the mixture of the blocks' solutions miss %s",
                          row >= 0 ? linear_model_row_name(&t->model, row).text : "its rows");
        return;
    }
    COPY(t->decisions, c->x.at, p->columns.count);
    outcome_set_objective(result, cost);
    if (converged && result->last.gap > gap)
        outcome_stall(result, "rounding makes the mixture of the blocks' solutions too dear");
}

/* The multipliers of the master's LP mix the blocks' solutions into one that meets all rows. */
static failure *recover(blocks_state *t, double gap, outcome *result)
{
    cut_model *lp = &t->split.relaxation.model;
    model_optimum last = {result->groups, .bound = INFINITY};
    if (isfinite(result->last.lower_bound))
        TRY(cut_model_solve(lp, &result->cuts, &last));
    result->solved = isfinite(last.bound);
    if (!result->solved) {
        leave_unsolved(result);
        if (result->status == WALRAS_OPTIMAL)
            outcome_stall(result, "the blocks' solutions have no mixture that meets all rows");
        return NULL;
    }
    NEW(&t->memory, t->decisions, t->model.program.columns.count);
    TRY(split_mix(&t->split, &lp->proof, t->decisions));
    linear_solver scratch = {.save_memory = true};
    failure *failed = linear_load(&scratch, &t->scaled.program);
    if (!failed)
        failed = certificate_reserve(&scratch.certificate, &scratch.by_columns, &t->scaled.program);
    if (!failed)
        accept_mixture(t, &scratch, t->decisions, gap, result);
    linear_close(&scratch);
    return failed;
}

/* The price on a copy of a column is what the rows of its block pay for it. */
static failure *take_prices(blocks_state *t, const double *row_price, outcome *result)
{
    const split *s = &t->split;
    const linear_program *p = &t->scaled.program;
    int *last_copy = NULL, *copy_before = NULL;
    result->price_count = (int)s->origins.count;
    NEW(&result->memory, result->price, result->price_count);
    NEW(&t->memory, last_copy, p->columns.count);
    NEW(&t->memory, copy_before, result->price_count);
    for (int i = 0; i < result->price_count; i++) {
        price_origin origin = s->origins.at[i];
        if (origin.row >= 0)
            result->price[i] = fmin(fmax(row_price[origin.row], s->lower.at[i]), s->upper.at[i]);
        if (origin.column >= 0) {
            copy_before[i] = last_copy[origin.column];
            last_copy[origin.column] = i + 1;
        }
    }
    for (const linear_entry *e = p->entries.at, *end = e + p->entries.count; e < end; e++)
        for (int i = last_copy[e->column] - 1; i >= 0; i = copy_before[i] - 1)
            if (s->origins.at[i].block == t->row_block[e->row])
                result->price[i] += e->value * row_price[e->row];
    return NULL;
}

static failure *solve_whole(const fallback_context *run, blocks_state *t, outcome *result,
                            failure *verdict)
{
    const linear_program *p = &t->scaled.program;
    simplex_fallback w = {(double)p->entries.count <= MOST_FALLBACK_ENTRIES ? p : NULL,
                          t->integer,
                          t->model.constant,
                          {linear_model_row_name, &t->model},
                          .columns = {linear_model_column_name, &t->model}};
    TRY(fallback_solve(run, &w, result, verdict));
    t->decisions = w.x ? w.x : t->decisions;
    return comm_agree(run->comm, w.x ? take_prices(t, w.price, result) : NULL);
}

failure *blocks_conclude(blocks_state *t, const comm *all, const notifier *warnings,
                         search_options asked, const settings *s, outcome *result, failure *verdict)
{
    const fallback_context run = {all, warnings, asked.gap};
    verdict =
        diagnose_relaxation(all, &t->split.relaxation, s, split_price_names(&t->split), 1, verdict);
    if (!verdict && t->integer) {
        verdict = blocks_search(t, all, asked, s, result);
    } else if (!verdict) {
        verdict = comm_agree(all, all->rank == 0 ? recover(t, s->gap, result) : NULL);
        outcome_share_ending(result, all);
    }
    TRY(fallback_is_needed(verdict, result, t->integer) ? solve_whole(&run, t, result, verdict)
                                                        : verdict);
    for (int k = 0; t->decisions && k < program_columns(&t->model.program); k++)
        t->decisions[k] *= t->units.column[k];
    for (int i = 0; result->price && i < result->price_count; i++)
        result->price[i] *= blocks_price_unit(t, i);
    return NULL;
}
