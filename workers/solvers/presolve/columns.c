/* What one column allows: it may be fixed, have no reason to leave a bound, or be a slack. */
#include "workers/solvers/presolve/reductions.h"

/* Of the `wanted` directions, those in which a row stops the column. LOWER_SIDE is downwards. */
static int locked_directions(reducer *r, int j, int wanted)
{
    int locked = 0;
    FOR_COLUMN (e, r, j) {
        linear_entry entry = entry_at(r, e);
        locked |= wanted & sides_times(finite_sides(r->program.rows.at[entry.row]), entry.value);
        if (locked == wanted)
            break;
    }
    return locked;
}

/* The column costs nothing, and can go on in a direction that relieves all of its rows. */
static failure *remove_with_rows(reducer *r, int j)
{
    FOR_COLUMN (e, r, j) {
        TRY(push_slack_step(r, STEP_SLACK, e));
        remove_row(r, entry_at(r, e).row);
    }
    return remove_column(r, j, range_nearest(column_range(&r->program.columns.at[j]), 0));
}

/* Dual fixing: neither the cost nor a row objects to a move in one of these directions. */
static failure *move_to_bound(reducer *r, int j, int directions)
{
    linear_column *column = &r->program.columns.at[j];
    if (directions == BOTH_SIDES)
        return fix_column(r, j, range_nearest(column_range(column), 0));
    double bound = directions == LOWER_SIDE ? column->lower : column->upper;
    if (isfinite(bound))
        return fix_column(r, j, bound);
    if (fabs(column->cost) > PRESOLVE_CONFLICT * r->cancelled_cost[j])
        return presolve_unbounded();
    column->cost = 0;
    return remove_with_rows(r, j);
}

/* A singleton without a cost only widens its row. One with a cost stays: the interior point method
 * would give the row a slack again, and the cost would be spread over the other columns. */
static failure *remove_slack(reducer *r, int j)
{
    int e = live_entry(r, &r->columns, &r->columns.head[j].first);
    linear_entry entry = entry_at(r, e);
    /* Each slack puts the whole row on the stack. */
    if (row_length(r, entry.row) > LONG_LINE && r->rows.flags[entry.row] & LINE_HAD_SLACK)
        return NULL;
    r->rows.flags[entry.row] |= LINE_HAD_SLACK;
    linear_row bounds = column_range(&r->program.columns.at[j]);
    linear_row terms = range_times(bounds, entry.value);
    TRY(push_slack_step(r, STEP_SLACK, e));
    shift_row(r, entry.row, (linear_row){terms.upper, terms.lower},
              fabs(entry.value) * r->columns.cancelled[j]);
    return remove_column(r, j, range_nearest(bounds, 0));
}

failure *reduce_column(reducer *r, int j)
{
    const linear_column *column = &r->program.columns.at[j];
    unsigned char *flags = &r->columns.flags[j];
    if (column->lower == column->upper)
        return fix_column(r, j, column->lower);
    if (*flags & LINE_MOVED)
        FOR_COLUMN (e, r, j)
            wake_row(r, entry_at(r, e).row);
    *flags &= (unsigned char)~LINE_MOVED;
    if (*flags & LINE_CURVED)
        return NULL;

    int wanted = column->cost == 0 ? BOTH_SIDES : side_pressed_by(column->cost);
    int open = wanted & ~locked_directions(r, j, wanted);
    if (open)
        return move_to_bound(r, j, open);
    TRY(substitute_free_column(r, j));
    if (column_length(r, j) == 1 && column->cost == 0)
        return remove_slack(r, j);
    return NULL;
}
