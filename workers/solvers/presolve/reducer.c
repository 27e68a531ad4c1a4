#include "workers/solvers/presolve/reducer.h"

#include <limits.h>

failure *presolve_infeasible(void)
{
    return failure_new(WALRAS_INFEASIBLE, "presolve found rows and bounds that no point meets");
}

failure *presolve_unbounded(void)
{
    return failure_new(WALRAS_UNBOUNDED,
                       "presolve found a direction in which the cost falls without end");
}

failure *reserve_entries(reducer *r, size_t more)
{
    size_t wanted = r->program.entries.count + more;
    NEED(wanted < INT_MAX);
    RESERVE(r->program.entries, wanted);
    RESERVE(r->rows.next, wanted);
    RESERVE(r->columns.next, wanted);
    return NULL;
}

void delete_entry(reducer *r, int e)
{
    linear_entry *entry = &r->program.entries.at[e];
    entry->value = 0;
    r->rows.head[entry->row].length--;
    r->columns.head[entry->column].length--;
    wake_row(r, entry->row);
    wake_column(r, entry->column);
}

int find_entry(reducer *r, int i, int j)
{
    bool by_row = row_length(r, i) <= column_length(r, j);
    line_set *lines = by_row ? &r->rows : &r->columns;
    FOR_LINE (e, r, lines, by_row ? i : j)
        if (entry_at(r, e).row == i && entry_at(r, e).column == j)
            return e;
    return -1;
}

void queue_line(line_set *lines, int k)
{
    if (lines->flags[k] & (LINE_QUEUED | LINE_REMOVED))
        return;
    lines->flags[k] = (unsigned char)((lines->flags[k] | LINE_QUEUED) & ~LINE_DEFERRED);
    int free_at_end = lines->count - lines->queue_start, length = lines->queue_length++;
    lines->queue[length < free_at_end ? lines->queue_start + length : length - free_at_end] = k;
}

int next_queued_line(line_set *lines)
{
    while (lines->queue_length > 0) {
        int k = lines->queue[lines->queue_start++];
        lines->queue_start = lines->queue_start == lines->count ? 0 : lines->queue_start;
        lines->queue_length--;
        lines->flags[k] &= (unsigned char)~LINE_QUEUED;
        if (!(lines->flags[k] & LINE_REMOVED))
            return k;
    }
    return -1;
}

void wake_row(reducer *r, int i)
{
    if (r->rows.flags[i] & (LINE_QUEUED | LINE_REMOVED))
        return;
    if (row_length(r, i) <= LONG_LINE || !finite_sides(r->program.rows.at[i]))
        queue_line(&r->rows, i);
    else
        r->rows.flags[i] |= LINE_DEFERRED;
}

void wake_column(reducer *r, int j)
{
    if (r->columns.flags[j] & (LINE_QUEUED | LINE_REMOVED))
        return;
    const linear_column *column = &r->program.columns.at[j];
    if (column_length(r, j) <= LONG_LINE || column->lower == column->upper)
        queue_line(&r->columns, j);
    else
        r->columns.flags[j] |= LINE_DEFERRED;
}

activity row_activity(reducer *r, int i, int skipped)
{
    activity sum = {0};
    FOR_ROW (e, r, i) {
        linear_entry entry = entry_at(r, e);
        if (entry.column == skipped)
            continue;
        linear_row terms =
            range_times(column_range(&r->program.columns.at[entry.column]), entry.value);
        sum.least.value += terms.lower;
        sum.most.value += terms.upper;
        if (isinf(sum.least.value) && isinf(sum.most.value))
            break;
        double cancelled = fabs(entry.value) * r->columns.cancelled[entry.column];
        sum.least.size += fabs(terms.lower) + cancelled;
        sum.most.size += fabs(terms.upper) + cancelled;
    }
    return sum;
}

/* Whether  side - rest  is finite, and at most `limit` but for rounding. */
static bool stays_below(double side, double rest, double size, double limit)
{
    return isfinite(side - rest) && side - rest <= limit + PRESOLVE_ROUNDING * (size + fabs(side));
}

int implied_bounds(reducer *r, int e)
{
    linear_entry entry = entry_at(r, e);
    linear_row row = r->program.rows.at[entry.row];
    linear_row own = range_times(column_range(&r->program.columns.at[entry.column]), entry.value);
    activity rest = row_activity(r, entry.row, entry.column);
    bool above =
        isinf(own.upper) || stays_below(row.upper, rest.least.value, rest.least.size, own.upper);
    bool below =
        isinf(own.lower) || stays_below(-row.lower, -rest.most.value, rest.most.size, -own.lower);
    return ((entry.value > 0 ? below : above) ? LOWER_SIDE : 0) |
           ((entry.value > 0 ? above : below) ? UPPER_SIDE : 0);
}

int variable_bound_entry(reducer *r, int i)
{
    if (row_length(r, i) != 2 || is_equation(r, i))
        return -1;
    int e = live_entry(r, &r->rows, &r->rows.head[i].first);
    int f = live_entry(r, &r->rows, &r->rows.next.at[e]);
    int e_length = column_length(r, entry_at(r, e).column);
    int f_length = column_length(r, entry_at(r, f).column);
    if (e_length < CAPACITY_ENTRIES && f_length < CAPACITY_ENTRIES)
        return -1;
    return e_length < f_length ? e : f;
}

failure *push_step(reducer *r, presolve_step step)
{
    step.row = step.row < 0 ? -1 : r->original_row[step.row];
    APPEND(r->stack->steps, step);
    return NULL;
}

static failure *push_term(postsolve_stack *stack, int index, double value)
{
    APPEND(stack->term_index, index);
    APPEND(stack->term_value, value);
    return NULL;
}

failure *push_row_step(reducer *r, presolve_step step)
{
    FOR_ROW (e, r, step.row)
        if (entry_at(r, e).column != step.column) {
            TRY(push_term(r->stack, entry_at(r, e).column, entry_at(r, e).value));
            step.terms++;
        }
    return push_step(r, step);
}

failure *push_slack_step(reducer *r, step_kind kind, int e)
{
    linear_entry entry = entry_at(r, e);
    APPEND(r->stack->ranges, r->program.rows.at[entry.row]);
    APPEND(r->stack->ranges, column_range(&r->program.columns.at[entry.column]));
    return push_row_step(r, (presolve_step){.kind = (short)kind,
                                            .row = entry.row,
                                            .column = entry.column,
                                            .value = entry.value});
}

failure *push_column_step(reducer *r, step_kind kind, int j, double value)
{
    presolve_step step = {.kind = (short)kind, .row = -1, .column = j, .value = value};
    step.cost = r->program.columns.at[j].cost;
    if (r->columns.flags[j] & LINE_PRICED)
        FOR_COLUMN (e, r, j) {
            TRY(push_term(r->stack, r->original_row[entry_at(r, e).row], entry_at(r, e).value));
            step.terms++;
        }
    return push_step(r, step);
}

void set_column_range(reducer *r, int j, linear_row range)
{
    r->program.columns.at[j].lower = range.lower;
    r->program.columns.at[j].upper = range.upper;
    r->columns.flags[j] |= LINE_MOVED;
    wake_column(r, j);
}

failure *bound_column_by_row(reducer *r, int e, linear_row bounds, double cancelled)
{
    linear_entry entry = entry_at(r, e);
    int j = entry.column;
    linear_row range = column_range(&r->program.columns.at[j]);
    cancelled = fmax(cancelled, r->columns.cancelled[j]);
    int sides = narrow_range(&range, bounds, cancelled);
    if (sides <= 0)
        return sides < 0 ? presolve_infeasible() : NULL;
    r->columns.cancelled[j] = cancelled;
    r->columns.flags[j] |= LINE_PRICED;
    set_column_range(r, j, range);
    return push_row_step(r, (presolve_step){.kind = STEP_BOUND,
                                            .sides = (short)sides,
                                            .row = entry.row,
                                            .column = j,
                                            .value = entry.value});
}

void shift_row(reducer *r, int i, linear_row terms, double cancelled)
{
    linear_row *row = &r->program.rows.at[i];
    double lower = r->rows.cancelled[i] + cancelled, upper = lower;
    row->lower = subtract_term(row->lower, terms.lower, &lower);
    row->upper = subtract_term(row->upper, terms.upper, &upper);
    r->rows.cancelled[i] = lower > upper ? lower : upper;
}

void remove_row(reducer *r, int i)
{
    r->rows.flags[i] |= LINE_REMOVED;
    r->removed++;
    FOR_ROW (e, r, i)
        delete_entry(r, e);
}

failure *remove_column(reducer *r, int j, double value)
{
    TRY(push_column_step(r, STEP_COLUMN, j, value));
    r->columns.flags[j] |= LINE_REMOVED;
    r->removed++;
    FOR_COLUMN (e, r, j)
        delete_entry(r, e);
    return NULL;
}

failure *fix_column(reducer *r, int j, double value)
{
    linear_column *column = &r->program.columns.at[j];
    double cancelled = r->columns.cancelled[j];
    column->lower = column->upper = value;
    r->constant += column->cost * value;
    if (value != 0 || cancelled != 0)
        FOR_COLUMN (e, r, j) {
            linear_entry entry = entry_at(r, e);
            double term = entry.value * value;
            shift_row(r, entry.row, (linear_row){term, term}, fabs(entry.value) * cancelled);
        }
    return remove_column(r, j, value);
}

void reducer_free(reducer *r)
{
    program_free(&r->program);
    free(r->rows.next.at);
    free(r->columns.next.at);
    arena_free(&r->memory);
}
