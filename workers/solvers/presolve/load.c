/* Builds the reducer's lists. Most rows of a generated model are only bounds, so singleton rows go
 * straight from the original's entries into the columns, and are never stored. */
#include "workers/solvers/presolve/reductions.h"

#include <limits.h>

enum { SINGLETON_ROW = -1, IDLE_ROW = -2 };

static bool is_void(linear_row range)
{
    double width = range.upper - range.lower;
    return range.lower == INFINITY || range.upper == -INFINITY ||
           width < -PRESOLVE_CONFLICT * fabs(range.lower);
}

static failure *create_lines(line_set *lines, arena *owner, int count)
{
    lines->count = count;
    NEW(owner, lines->head, count);
    NEW(owner, lines->flags, count);
    NEW(owner, lines->cancelled, count);
    NEW(owner, lines->queue, count);
    for (int k = 0; k < count; k++)
        lines->head[k].first = -1;
    return NULL;
}

static failure *load_columns(reducer *r, const linear_program *original)
{
    int columns = program_columns(original);
    RESIZE(r->program.columns, columns);
    RESIZE(r->stack->sources, columns);
    NEW(&r->memory, r->cancelled_cost, columns);
    for (int j = 0; j < columns; j++) {
        linear_column column = original->columns.at[j];
        if (is_void(column_range(&column)))
            return presolve_infeasible();
        column.lower = column.lower > column.upper ? column.upper : column.lower;
        column.integer = false;
        r->program.columns.at[j] = column;
        r->stack->sources.at[j] = (bound_source){-1, -1};
    }
    return create_lines(&r->columns, &r->memory, columns);
}

/* `place` gets each original row's number in the reducer, or why it has none. */
static failure *load_rows(reducer *r, const linear_program *original, int *place)
{
    int rows = program_rows(original), kept = 0;
    size_t entries = 0;
    for (size_t e = 0; e < original->entries.count; e++)
        place[original->entries.at[e].row] += original->entries.at[e].value != 0;
    for (int i = 0; i < rows; i++)
        kept += place[i] > 1;
    RESERVE(r->program.rows, kept);
    NEW(&r->memory, r->original_row, kept);
    NEW(&r->memory, r->least_room, kept);
    kept = 0;
    for (int i = 0; i < rows; i++) {
        linear_row row = original->rows.at[i];
        int length = place[i];
        if (is_void(row) || (length == 0 && (row.lower > 0 || row.upper < 0)))
            return presolve_infeasible();
        place[i] = length == 0 || !finite_sides(row) ? IDLE_ROW
                   : length == 1                     ? SINGLETON_ROW
                                                     : kept;
        if (place[i] < 0)
            continue;
        row.lower = row.lower > row.upper ? row.upper : row.lower;
        r->program.rows.at[kept] = row;
        r->original_row[kept++] = i;
        entries += (size_t)length;
    }
    r->program.rows.count = (size_t)kept;
    TRY(reserve_entries(r, entries));
    return create_lines(&r->rows, &r->memory, kept);
}

static failure *load_entries(reducer *r, const linear_program *original, const int *place)
{
    for (int e = 0; e < (int)original->entries.count; e++) {
        linear_entry entry = original->entries.at[e];
        int i = place[entry.row];
        if (entry.value == 0 || i == IDLE_ROW)
            continue;
        if (i != SINGLETON_ROW) {
            link_entry(r, (linear_entry){i, entry.column, entry.value});
            continue;
        }
        linear_column *column = &r->program.columns.at[entry.column];
        linear_row range = column_range(column);
        int sides =
            narrow_range(&range, range_solve(original->rows.at[entry.row], 0, entry.value), 0);
        if (sides < 0)
            return presolve_infeasible();
        column->lower = range.lower;
        column->upper = range.upper;
        if (sides & LOWER_SIDE)
            r->stack->sources.at[entry.column].lower = e;
        if (sides & UPPER_SIDE)
            r->stack->sources.at[entry.column].upper = e;
    }
    return NULL;
}

static failure *load(reducer *r, const linear_program *original, arena *scratch)
{
    int *place = NULL;
    NEED(original->entries.count < INT_MAX);
    NEW(scratch, place, program_rows(original));
    TRY(load_columns(r, original));
    TRY(load_rows(r, original, place));
    return load_entries(r, original, place);
}

failure *reducer_load(reducer *r, const linear_program *original, const entry_list *quadratic)
{
    arena scratch = {0};
    failure *failed = load(r, original, &scratch);
    arena_free(&scratch);
    TRY(failed);
    for (size_t e = 0; e < quadratic->count; e++)
        if (quadratic->at[e].value != 0) {
            r->columns.flags[quadratic->at[e].row] |= LINE_CURVED;
            r->columns.flags[quadratic->at[e].column] |= LINE_CURVED;
        }
    return NULL;
}
