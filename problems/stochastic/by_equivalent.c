/* The deterministic equivalent as one program, for what the decomposition has left unproven. */
#include "problems/linear_support/simplex_fallback.h"
#include "problems/stochastic/state.h"
#include "workers/oracles/scenarios/equivalent.h"

typedef struct equivalent {
    const smps *model;
    tree_walk walk;
    linear_program program;
    int_list core_row, core_column; /* by row and by column of the program */
} equivalent;

static label name_row(const void *context, int row)
{
    const equivalent *e = context;
    return linear_model_row_name(&e->model->core, e->core_row.at[row]);
}

static label name_column(const void *context, int column)
{
    const equivalent *e = context;
    return linear_model_column_name(&e->model->core, e->core_column.at[column]);
}

static double size_of(const stage *s)
{
    const linear_program *p = &s->program;
    return (double)(p->entries.count + s->links.count + p->columns.count + p->rows.count);
}

static bool fits(tree_walk *w)
{
    double size = size_of(w->tree->stages.at);
    walk_start(w, 0, (int)events_count(w->tree, FIRST_BRANCHING));
    while (size <= MOST_FALLBACK_ENTRIES && walk_next(w))
        size += size_of(&w->tree->stages.at[w->stage]);
    return size <= MOST_FALLBACK_ENTRIES;
}

static failure *list_stage(const int_list *stage_of, int number, int_list *to)
{
    for (size_t k = 0; k < stage_of->count; k++)
        if (stage_of->at[k] == number)
            APPEND(*to, (int)k);
    return NULL;
}

static failure *build_equivalent(equivalent *e, simplex_fallback *w)
{
    tree_walk *walk = &e->walk;
    int events = (int)events_count(&e->model->tree, FIRST_BRANCHING);
    TRY(walk_open(walk, &e->model->tree));
    if (!fits(walk))
        return NULL;
    TRY(equivalent_of_events(walk, 0, events, 1, &e->program));
    walk_start(walk, 0, events);
    do {
        TRY(list_stage(&e->model->row_stage, walk->stage, &e->core_row));
        TRY(list_stage(&e->model->column_stage, walk->stage, &e->core_column));
    } while (walk_next(walk));
    w->program = &e->program;
    return NULL;
}

/* All events are one group, whose slope is what its rows' prices charge the first stage. */
static failure *keep_solution(stochastic_state *t, const simplex_fallback *w, outcome *result)
{
    const linear_program *p = w->program;
    int first_rows = program_rows(&t->first_stage);
    t->proof = (certificate){1, .bound = result->last.lower_bound};
    NEW(&t->memory, t->proof.slopes, t->columns);
    for (const linear_entry *e = p->entries.at, *end = e + p->entries.count; e < end; e++)
        if (e->column < t->columns && e->row >= first_rows)
            t->proof.slopes[e->column] -= e->value * w->price[e->row];
    t->row_prices = w->price;
    t->decisions = result->price = w->x;
    result->price_count = t->columns;
    return NULL;
}

static failure *share_solution(const comm *all, stochastic_state *t, outcome *result)
{
    if (!result->solved || all->size == 1)
        return NULL;
    double *x =
        all->rank == 0 ? t->decisions : arena_take(&t->memory, (size_t)t->columns, sizeof *x);
    TRY(comm_agree(all, x ? NULL : failure_no_memory()));
    comm_copy(all, 0, x, (size_t)t->columns);
    comm_copy(all, 0, &result->last.lower_bound, 1);
    t->decisions = x;
    return NULL;
}

failure *by_equivalent_settle(stochastic_state *t, outcome *result, failure *verdict)
{
    equivalent e = {.model = &t->model};
    simplex_fallback w = {NULL,
                          t->integer_first || t->integer_later,
                          t->model.core.constant,
                          {name_row, &e},
                          .columns = {name_column, &e}};
    t->decisions = verdict ? NULL : t->decisions;
    failure *failed =
        comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? build_equivalent(&e, &w) : NULL);
    const fallback_context run = {t->asked.comm, t->asked.warnings, t->asked.search.gap};
    failed = failed ? failure_first(failed, verdict) : fallback_solve(&run, &w, result, verdict);
    failed = failed ? failed : comm_agree(t->asked.comm, w.x ? keep_solution(t, &w, result) : NULL);
    walk_close(&e.walk);
    program_free(&e.program);
    free(e.core_row.at);
    free(e.core_column.at);
    TRY(failed);
    return comm_any(t->asked.comm, w.x) ? share_solution(t->asked.comm, t, result) : NULL;
}
