/* Removes a column together with an equation that gives its value. With the pivot a_ij,
 *
 *     row k  -=  (a_kj / a_ij) row i,        cost  -=  (cost_j / a_ij) row i.
 *
 * Postsolve can then meet the pivot row exactly, and the other lines keep their residuals. */
#include "workers/solvers/presolve/reductions.h"

/* The pivot is at least this share of the largest entry in its row or in its column. */
static const double PIVOT_SHARE = 1e-2;
/* An entry that cancels to less than this share, but not to zero, has lost too many digits. */
static const double CANCELLED_SHARE = 1e-4;
/* A row's least room is held in single precision, and ties are common. */
static const double ROOM_SHARE = 0.999;
/* Counting the fill takes a search for each changed entry, and it seldom pays with more. */
enum { MOST_CHANGED_ENTRIES = 2 * LONG_LINE };
/* A row is worth this many entries: the interior point method has one unknown less. */
enum { ENTRIES_FOR_ROW = 2 };

static bool is_safe_pivot(reducer *r, int pivot)
{
    linear_entry p = entry_at(r, pivot);
    double limit = fabs(p.value) / PIVOT_SHARE;
    bool in_column = true, in_row = true;
    FOR_COLUMN (e, r, p.column)
        in_column &= fabs(entry_at(r, e).value) <= limit;
    if (in_column)
        return true;
    FOR_ROW (e, r, p.row)
        in_row &= fabs(entry_at(r, e).value) <= limit;
    return in_row;
}

/* Whether the matrix would hardly grow, no entry lose its digits, and no search be long. */
static bool is_cheap_pivot(reducer *r, int pivot)
{
    linear_entry p = entry_at(r, pivot);
    int growth = 1 - row_length(r, p.row) - column_length(r, p.column);
    FOR_COLUMN (e, r, p.column) {
        int k = entry_at(r, e).row;
        if (e == pivot)
            continue;
        FOR_ROW (f, r, p.row) {
            int j = entry_at(r, f).column;
            if (f == pivot)
                continue;
            if (row_length(r, k) > LONG_LINE && column_length(r, j) > LONG_LINE)
                return false;
            int met = find_entry(r, k, j);
            if (met < 0 && ++growth > ENTRIES_FOR_ROW)
                return false;
            if (met < 0)
                continue;
            double term = entry_at(r, e).value / p.value * entry_at(r, f).value;
            double share = fabs((entry_at(r, met).value - term) / term);
            if (share > PRESOLVE_ROUNDING && share < CANCELLED_SHARE)
                return false;
        }
    }
    return true;
}

static void subtract_pivot_row(reducer *r, int pivot, int k, double factor)
{
    int i = entry_at(r, pivot).row;
    FOR_ROW (f, r, i) {
        if (f == pivot)
            continue;
        int j = entry_at(r, f).column, met = find_entry(r, k, j);
        double term = factor * entry_at(r, f).value;
        if (met < 0 && term != 0)
            link_entry(r, (linear_entry){k, j, -term});
        else if (met >= 0 && fabs(entry_at(r, met).value - term) <= PRESOLVE_ROUNDING * fabs(term))
            delete_entry(r, met);
        else if (met >= 0)
            r->program.entries.at[met].value -= term;
    }
    double side = factor * r->program.rows.at[i].lower;
    shift_row(r, k, (linear_row){side, side}, fabs(factor) * r->rows.cancelled[i]);
}

static void move_cost(reducer *r, int pivot)
{
    linear_entry p = entry_at(r, pivot);
    double price = r->program.columns.at[p.column].cost / p.value;
    double cancelled = r->cancelled_cost[p.column] / fabs(p.value);
    if (price == 0 && cancelled == 0)
        return;
    r->constant += price * r->program.rows.at[p.row].lower;
    FOR_ROW (f, r, p.row) {
        linear_entry entry = entry_at(r, f);
        if (f == pivot)
            continue;
        double *cost = &r->program.columns.at[entry.column].cost;
        r->cancelled_cost[entry.column] += cancelled * fabs(entry.value);
        *cost = subtract_term(*cost, price * entry.value, &r->cancelled_cost[entry.column]);
    }
}

static failure *eliminate(reducer *r, int pivot)
{
    linear_entry p = entry_at(r, pivot);
    size_t most_fill =
        (size_t)(row_length(r, p.row) - 1) * (size_t)(column_length(r, p.column) - 1);
    TRY(reserve_entries(r, most_fill));
    if (column_length(r, p.column) == 2)
        FOR_COLUMN (e, r, p.column)
            if (e != pivot && is_equation(r, entry_at(r, e).row) &&
                row_length(r, entry_at(r, e).row) <= LONG_LINE)
                TRY(push_slack_step(r, STEP_SECOND_EQUATION, e));
    TRY(push_slack_step(r, STEP_SUBSTITUTION, pivot));
    move_cost(r, pivot);
    FOR_COLUMN (e, r, p.column)
        if (e != pivot)
            subtract_pivot_row(r, pivot, entry_at(r, e).row, entry_at(r, e).value / p.value);
    remove_row(r, p.row);
    r->columns.flags[p.column] |= LINE_PRICED;
    return remove_column(r, p.column, 0);
}

/* A substitution would lengthen such a row, or put another column in its place. */
static bool is_in_variable_bound(reducer *r, int j)
{
    FOR_COLUMN (e, r, j)
        if (variable_bound_entry(r, entry_at(r, e).row) >= 0)
            return true;
    return false;
}

/* The sides on which a capacity bounds the column, and no constant does. */
static int variable_sides(reducer *r, int j)
{
    int sides = 0;
    if (column_length(r, j) <= LONG_LINE)
        FOR_COLUMN (e, r, j) {
            linear_entry entry = entry_at(r, e);
            if (variable_bound_entry(r, entry.row) == e)
                sides |= sides_times(finite_sides(r->program.rows.at[entry.row]), entry.value);
        }
    return sides & ~finite_sides(column_range(&r->program.columns.at[j]));
}

/* The column of `kept` takes over the bounds of the pivot's. */
static failure *try_doubleton(reducer *r, int pivot, int kept)
{
    linear_entry p = entry_at(r, pivot), k = entry_at(r, kept);
    if (r->columns.flags[p.column] & LINE_CURVED || column_length(r, p.column) > LONG_LINE ||
        is_in_variable_bound(r, p.column))
        return NULL;
    linear_row terms = range_times(column_range(&r->program.columns.at[p.column]), p.value);
    double side = r->program.rows.at[p.row].lower;
    double cancelled = r->rows.cancelled[p.row] + fabs(p.value) * r->columns.cancelled[p.column];
    linear_row rest = {subtract_term(side, terms.upper, &cancelled), 0};
    rest.upper = subtract_term(side, terms.lower, &cancelled);
    linear_row bounds = range_solve(rest, 0, k.value);
    if (finite_sides(bounds) & variable_sides(r, k.column) || !is_safe_pivot(r, pivot) ||
        !is_cheap_pivot(r, pivot))
        return NULL;
    TRY(bound_column_by_row(r, kept, bounds, cancelled / fabs(k.value)));
    return eliminate(r, pivot);
}

failure *substitute_doubleton(reducer *r, int i)
{
    int e = live_entry(r, &r->rows, &r->rows.head[i].first);
    int f = live_entry(r, &r->rows, &r->rows.next.at[e]);
    /* Moving the shorter column keeps a chain of such equations from taking quadratic time. */
    bool e_first =
        column_length(r, entry_at(r, e).column) <= column_length(r, entry_at(r, f).column);
    TRY(try_doubleton(r, e_first ? e : f, e_first ? f : e));
    if (r->rows.flags[i] & LINE_REMOVED)
        return NULL;
    return try_doubleton(r, e_first ? f : e, e_first ? e : f);
}

static bool is_implied_free(reducer *r, int j)
{
    linear_row bounds = column_range(&r->program.columns.at[j]);
    int implied = BOTH_SIDES & ~finite_sides(bounds);
    FOR_COLUMN (e, r, j) {
        linear_entry entry = entry_at(r, e);
        double varies = fabs(entry.value) * (bounds.upper - bounds.lower);
        if (implied != BOTH_SIDES && row_length(r, entry.row) <= LONG_LINE &&
            varies >= ROOM_SHARE * r->least_room[entry.row])
            implied |= implied_bounds(r, e);
    }
    return implied == BOTH_SIDES;
}

/* The row's price must be  cost / entry,  so an inequality holds at the side that this presses on.
 */
static failure *substitute_singleton(reducer *r, int j)
{
    int e = live_entry(r, &r->columns, &r->columns.head[j].first), i = entry_at(r, e).row;
    linear_row *row = &r->program.rows.at[i];
    double price = r->program.columns.at[j].cost / entry_at(r, e).value;
    bool has_side = is_equation(r, i) || side_pressed_by(price) & finite_sides(*row);
    if (!has_side || !is_implied_free(r, j))
        return NULL;
    row->lower = row->upper = price > 0 ? row->lower : row->upper;
    return eliminate(r, e);
}

/* The entry in the column's shortest equation that is safe, or -1. */
static int choose_pivot(reducer *r, int j)
{
    int pivot = -1, shortest = LONG_LINE + 1;
    FOR_COLUMN (e, r, j) {
        int i = entry_at(r, e).row, length = row_length(r, i);
        if (length < shortest && (length - 1) * (column_length(r, j) - 1) <= MOST_CHANGED_ENTRIES &&
            is_equation(r, i) && is_safe_pivot(r, e)) {
            pivot = e;
            shortest = length;
        }
    }
    return pivot;
}

failure *substitute_free_column(reducer *r, int j)
{
    r->columns.flags[j] &= (unsigned char)~LINE_CAPPED;
    if (column_length(r, j) == 1)
        return substitute_singleton(r, j);
    if (column_length(r, j) >= CAPACITY_ENTRIES)
        return NULL;
    if (is_in_variable_bound(r, j)) {
        r->columns.flags[j] |= LINE_CAPPED;
        return NULL;
    }
    int pivot = choose_pivot(r, j);
    return pivot >= 0 && is_implied_free(r, j) && is_cheap_pivot(r, pivot) ? eliminate(r, pivot)
                                                                           : NULL;
}
