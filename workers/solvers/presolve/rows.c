/* What one row allows: it may be empty, a bound, forcing, redundant, or a doubleton equation. */
#include "workers/solvers/presolve/reductions.h"

static failure *remove_singleton_row(reducer *r, int i)
{
    int e = live_entry(r, &r->rows, &r->rows.head[i].first);
    double value = entry_at(r, e).value;
    TRY(bound_column_by_row(r, e, range_solve(r->program.rows.at[i], 0, value),
                            r->rows.cancelled[i] / fabs(value)));
    remove_row(r, i);
    return NULL;
}

/* The row reaches this side only with every column at a bound. */
static failure *remove_forcing_row(reducer *r, int i, int side)
{
    TRY(push_row_step(
        r, (presolve_step){.kind = STEP_FORCING, .sides = (short)side, .row = i, .column = -1}));
    FOR_ROW (e, r, i) {
        linear_entry entry = entry_at(r, e);
        const linear_column *column = &r->program.columns.at[entry.column];
        double value = (entry.value > 0) == (side == LOWER_SIDE) ? column->upper : column->lower;
        r->columns.flags[entry.column] |= LINE_PRICED;
        TRY(fix_column(r, entry.column, value));
    }
    remove_row(r, i);
    return NULL;
}

/* By what share of the terms the sum is above the side. It is infinite if one of them is, and not
 * a number if both are infinite in one direction. */
static double share_above(term_sum sum, double side, double cancelled)
{
    double excess = sum.value - side;
    return excess == 0 || !isfinite(excess) ? excess : excess / (sum.size + fabs(side) + cancelled);
}

/* A side that the columns' bounds keep the row within no longer stops any column. */
static void drop_redundant_sides(reducer *r, int i, activity sum)
{
    linear_row *row = &r->program.rows.at[i];
    int sides = finite_sides(*row);
    if (share_above(sum.least, row->lower, r->rows.cancelled[i]) >= -PRESOLVE_ROUNDING)
        row->lower = -INFINITY;
    if (share_above(sum.most, row->upper, r->rows.cancelled[i]) <= PRESOLVE_ROUNDING)
        row->upper = INFINITY;
    if (finite_sides(*row) != sides)
        FOR_ROW (e, r, i)
            wake_column(r, entry_at(r, e).column);
}

failure *reduce_row(reducer *r, int i)
{
    const linear_row *row = &r->program.rows.at[i];
    if (row_length(r, i) == 1)
        return remove_singleton_row(r, i);
    activity sum = row_activity(r, i, -1);
    double above = row->upper - sum.least.value, below = sum.most.value - row->lower;
    r->least_room[i] = (float)(above < below ? above : below);
    if (isfinite(sum.least.value) || isfinite(sum.most.value)) {
        double over = share_above(sum.least, row->upper, r->rows.cancelled[i]);
        double under = -share_above(sum.most, row->lower, r->rows.cancelled[i]);
        if (over > PRESOLVE_CONFLICT || under > PRESOLVE_CONFLICT)
            return presolve_infeasible();
        if (over >= -PRESOLVE_ROUNDING || under >= -PRESOLVE_ROUNDING)
            return remove_forcing_row(r, i, over > under ? UPPER_SIDE : LOWER_SIDE);
        drop_redundant_sides(r, i, sum);
    }
    if (!finite_sides(*row))
        remove_row(r, i);
    else if (row_length(r, i) == 2 && is_equation(r, i))
        return substitute_doubleton(r, i);
    return NULL;
}
