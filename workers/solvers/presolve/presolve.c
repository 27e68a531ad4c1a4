/* The order of the reductions. Each round empties the queues of changed lines, and then does what
 * takes a sweep of the matrix or a walk along its long lines. */
#include "workers/solvers/presolve/presolve.h"

#include "workers/solvers/presolve/reductions.h"

/* A round takes time in step with the matrix, so another follows only if this one removed a fair
 * share of the lines. */
static const double WORTHWHILE_SHARE = 1e-3;
enum { MOST_ROUNDS = 12 };

/* `locked` gathers the directions in which rows stop each column. */
static void note_row(reducer *r, int i, unsigned char *locked)
{
    int sides = finite_sides(r->program.rows.at[i]), bounded = variable_bound_entry(r, i);
    if (bounded >= 0)
        r->columns.flags[entry_at(r, bounded).column] |= LINE_CAPPED;
    FOR_ROW (e, r, i)
        locked[entry_at(r, e).column] |= (unsigned char)sides_times(sides, entry_at(r, e).value);
}

/* Looks at every row, and queues the columns. Nothing can be done with a capped column that is
 * locked both ways. Most are such, and a walk along each would miss the cache at every entry. */
static failure *start(reducer *r)
{
    unsigned char *locked = NULL;
    NEW(&r->memory, locked, r->columns.count);
    /* The flag keeps a row off the queue until it has had its first look. */
    memset(r->rows.flags, LINE_QUEUED, (size_t)r->rows.count);
    for (int j = 0; j < r->columns.count; j++)
        if (r->program.columns.at[j].lower == r->program.columns.at[j].upper)
            TRY(reduce_column(r, j));
    for (int i = 0; i < r->rows.count; i++) {
        r->rows.flags[i] &= (unsigned char)~LINE_QUEUED;
        TRY(reduce_row(r, i));
        note_row(r, i, locked);
    }
    for (int j = 0; j < r->columns.count; j++)
        if (!(r->columns.flags[j] & LINE_CAPPED) || locked[j] != BOTH_SIDES ||
            column_length(r, j) < 2)
            queue_line(&r->columns, j);
    return NULL;
}

static failure *empty_queues(reducer *r)
{
    while (r->rows.queue_length > 0 || r->columns.queue_length > 0) {
        for (int i; (i = next_queued_line(&r->rows)) >= 0;) {
            TRY(reduce_row(r, i));
            /* The row has changed, and may now be fit for a substitution. */
            FOR_ROW (e, r, i)
                if (!(r->columns.flags[entry_at(r, e).column] & LINE_CAPPED))
                    wake_column(r, entry_at(r, e).column);
        }
        for (int j; (j = next_queued_line(&r->columns)) >= 0;)
            TRY(reduce_column(r, j));
    }
    return NULL;
}

static void queue_deferred(line_set *lines)
{
    for (int k = 0; k < lines->count; k++)
        if (lines->flags[k] & LINE_DEFERRED)
            queue_line(lines, k);
}

static failure *reduce(reducer *r)
{
    TRY(start(r));
    TRY(empty_queues(r));
    for (int round = 0; round < MOST_ROUNDS; round++) {
        size_t before = r->removed,
               left = (size_t)r->rows.count + (size_t)r->columns.count - before;
        TRY(merge_parallel_lines(r));
        TRY(fix_dominated_columns(r));
        queue_deferred(&r->rows);
        queue_deferred(&r->columns);
        TRY(empty_queues(r));
        if ((double)(r->removed - before) <= WORTHWHILE_SHARE * (double)left)
            break;
    }
    return NULL;
}

failure *presolve(const linear_program *original, const entry_list *quadratic, presolved *out)
{
    *out = (presolved){0};
    reducer r = {.stack = &out->stack};
    failure *failed = reducer_load(&r, original, quadratic);
    failed = failed ? failed : reduce(&r);
    failed = failed ? failed : reducer_unload(&r, quadratic, &out->program, &out->quadratic);
    out->constant = r.constant;
    reducer_free(&r);
    if (failed)
        presolved_free(out);
    return failed;
}

void presolved_free(presolved *p)
{
    program_free(&p->program);
    free(p->quadratic.at);
    free(p->stack.kept_rows.at);
    free(p->stack.kept_columns.at);
    free(p->stack.kept_sides.at);
    free(p->stack.sources.at);
    free(p->stack.steps.at);
    free(p->stack.term_index.at);
    free(p->stack.term_value.at);
    free(p->stack.ranges.at);
    *p = (presolved){0};
}
