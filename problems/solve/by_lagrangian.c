/* --method lagrangian, on the code of problems/blocks. That prices only the linking rows. In a
 * continuous model, each block's LP at those prices then prices the block's own rows. */
#include "problems/blocks/solve.h"
#include "problems/solve/state.h"

static failure *set_up(solve_state *t, decomposition *d)
{
    blocks_state *b = &t->blocks;
    b->model = *solve_model(t);
    b->integer = t->plan.integer;
    b->row_block = t->plan.row_block.at;
    b->units = t->units;
    TRY(comm_agree(t->asked.comm, blocks_split(b)));
    *d = b->split.relaxation.engine;
    d->integer = b->integer;
    return NULL;
}

static failure *solve(solve_state *t, const decomposition *d, const settings *given,
                      outcome *result)
{
    settings s = *given;
    s.gap *= MASTER_GAP_SHARE;
    failure *failed = master_solve(t->asked.comm, d, &s, result);
    result->method = "lagrangian";
    return failed;
}

typedef struct pricing {
    double *x, *price; /* of the scaled model */
    double *linking;   /* the master's prices */
    double *terms;
    linear_solver solver;
} pricing;

static failure *price_block(pricing *w, part *own)
{
    linear_program *p = &own->block.program;
    linear_answer found;
    linear_inherit(&w->solver, program_least_cost(p), 0, w->terms);
    priced_block_charge(&own->block, w->linking, w->terms);
    TRY(linear_load(&w->solver, p));
    TRY(linear_solve(&w->solver, p, NULL, &found));
    if (found.status != LINEAR_OPTIMAL)
        return failure_new(WALRAS_STALLED, "rounding leaves block %d without prices", own->number);
    for (size_t i = 0; i < own->rows.count; i++)
        w->price[own->rows.at[i]] = found.price[i];
    return NULL;
}

/* The ranks take the blocks in turn, and rank 0 the solution and the linking rows. */
static failure *price_own_rows(solve_state *t, const outcome *result, pricing *w)
{
    const comm *all = t->asked.comm;
    split *s = &t->blocks.split;
    const linear_program *p = &solve_model(t)->program;
    NEW(&t->memory, w->x, p->columns.count);
    NEW(&t->memory, w->price, p->rows.count);
    NEW(&t->memory, w->terms, p->columns.count);
    for (int k = all->rank; k < s->blocks; k += all->size) {
        linear_close(&w->solver);
        w->solver.save_memory = w->solver.bound_suffices = true;
        TRY(price_block(w, &s->parts.at[k]));
    }
    for (int j = 0; all->rank == 0 && j < program_columns(p); j++)
        w->x[j] = t->blocks.decisions[j] / t->units.column[j];
    for (int i = 0; all->rank == 0 && i < result->price_count; i++)
        if (s->origins.at[i].row >= 0)
            w->price[s->origins.at[i].row] += w->linking[i];
    return NULL;
}

static failure *price_all_rows(solve_state *t, outcome *result)
{
    const comm *all = t->asked.comm;
    int count = (int)t->blocks.split.origins.count;
    pricing w = {.linking = arena_take(&t->memory, (size_t)count, sizeof *w.linking)};
    TRY(comm_agree(all, w.linking ? NULL : failure_no_memory()));
    for (int i = 0; all->rank == 0 && i < count; i++)
        w.linking[i] = result->price[i] / blocks_price_unit(&t->blocks, i);
    comm_copy(all, 0, w.linking, (size_t)count);
    failure *failed = comm_agree(all, price_own_rows(t, result, &w));
    linear_close(&w.solver);
    return failed ? failed : answer_from_parts(t, w.x, w.price, result);
}

/* All ranks search, so all need the solution to beat. */
static failure *share_start(solve_state *t)
{
    const comm *all = t->asked.comm;
    size_t columns = solve_model(t)->program.columns.count;
    if (!comm_any(all, t->best.x))
        return NULL;
    double *x = arena_take(&t->memory, columns, sizeof *x);
    TRY(comm_agree(all, x ? NULL : failure_no_memory()));
    for (size_t j = 0; t->best.x && j < columns; j++)
        x[j] = t->best.x[j] / t->units.column[j];
    comm_copy(all, 0, x, columns);
    t->blocks.start = x;
    return NULL;
}

static failure *conclude(solve_state *t, const settings *given, outcome *result, failure *verdict)
{
    const comm *all = t->asked.comm;
    blocks_state *b = &t->blocks;
    settings s = *given;
    s.gap *= MASTER_GAP_SHARE;
    verdict = failure_first(share_start(t), verdict);
    TRY(blocks_conclude(b, all, t->asked.warnings, t->asked.search, &s, result, verdict));
    if (!t->plan.integer)
        return result->solved ? price_all_rows(t, result) : NULL;
    t->relaxation = b->search.relaxation;
    return comm_agree(all,
                      all->rank == 0 && b->decisions ? incumbent_offer(t, b->decisions) : NULL);
}

const method_table BY_LAGRANGIAN = {
    .shares_model = true, .scales = true, .set_up = set_up, .solve = solve, .conclude = conclude};
