/* Closes the gaps in the reducer's program, in place, and hands it over. */
#include "workers/solvers/presolve/reductions.h"

/* A variable bound is only of use on a side without a constant one. */
static void drop_implied_bounds(reducer *r)
{
    for (int i = 0; i < r->rows.count; i++) {
        int e = variable_bound_entry(r, i);
        if (e < 0 || column_length(r, entry_at(r, e).column) >= CAPACITY_ENTRIES)
            continue;
        linear_entry entry = entry_at(r, e);
        linear_column *column = &r->program.columns.at[entry.column];
        int doubled = sides_times(finite_sides(r->program.rows.at[i]), entry.value) &
                      finite_sides(column_range(column));
        int dropped = doubled ? doubled & implied_bounds(r, e) : 0;
        if (dropped & LOWER_SIDE)
            column->lower = -INFINITY;
        if (dropped & UPPER_SIDE)
            column->upper = INFINITY;
    }
}

/* Moves the terms of fixed columns into the costs and the constant. */
static failure *reduce_quadratic(reducer *r, const entry_list *quadratic, const int *place,
                                 entry_list *reduced)
{
    linear_column *columns = r->program.columns.at;
    for (size_t e = 0; e < quadratic->count; e++) {
        linear_entry q = quadratic->at[e];
        int i = q.row, j = q.column;
        if (q.value == 0)
            continue;
        if (place[i] >= 0 && place[j] >= 0)
            APPEND(*reduced, (linear_entry){place[i], place[j], q.value});
        else if (place[i] >= 0)
            columns[i].cost += q.value * columns[j].lower;
        else if (place[j] >= 0)
            columns[j].cost += q.value * columns[i].lower;
        else
            r->constant += (i == j ? 0.5 : 1) * q.value * columns[i].lower * columns[j].lower;
    }
    return NULL;
}

/* The queue is done with, and gets each line's new number, or -1. `kept` gets the old ones. */
static failure *renumber(line_set *lines, int_list *kept)
{
    RESERVE(*kept, lines->count);
    for (int k = 0; k < lines->count; k++) {
        lines->queue[k] = lines->flags[k] & LINE_REMOVED ? -1 : (int)kept->count;
        if (lines->queue[k] >= 0)
            kept->at[kept->count++] = k;
    }
    return NULL;
}

static failure *close_gaps(reducer *r)
{
    linear_program *p = &r->program;
    postsolve_stack *stack = r->stack;
    p->columns.count = stack->kept_columns.count;
    for (size_t j = 0; j < p->columns.count; j++)
        p->columns.at[j] = p->columns.at[stack->kept_columns.at[j]];
    p->rows.count = stack->kept_rows.count;
    RESIZE(stack->kept_sides, p->rows.count);
    for (size_t i = 0; i < p->rows.count; i++) {
        p->rows.at[i] = p->rows.at[stack->kept_rows.at[i]];
        stack->kept_rows.at[i] = r->original_row[stack->kept_rows.at[i]];
        stack->kept_sides.at[i] = (unsigned char)finite_sides(p->rows.at[i]);
    }
    size_t kept = 0;
    for (size_t e = 0; e < p->entries.count; e++) {
        linear_entry entry = p->entries.at[e];
        if (entry.value != 0)
            p->entries.at[kept++] = (linear_entry){r->rows.queue[entry.row],
                                                   r->columns.queue[entry.column], entry.value};
    }
    p->entries.count = kept;
    return NULL;
}

failure *reducer_unload(reducer *r, const entry_list *quadratic, linear_program *reduced,
                        entry_list *reduced_quadratic)
{
    drop_implied_bounds(r);
    for (int j = 0; j < r->columns.count; j++)
        if ((r->columns.flags[j] & (LINE_PRICED | LINE_REMOVED)) == LINE_PRICED)
            TRY(push_column_step(r, STEP_KEPT_COLUMN, j, 0));
    TRY(renumber(&r->rows, &r->stack->kept_rows));
    TRY(renumber(&r->columns, &r->stack->kept_columns));
    TRY(reduce_quadratic(r, quadratic, r->columns.queue, reduced_quadratic));
    TRY(close_gaps(r));
    *reduced = r->program;
    r->program = (linear_program){0};
    return NULL;
}
