/* Fixes the columns whose reduced cost has one sign for all feasible prices. A price is limited by
 * its row's missing side, and by each singleton column that lacks a bound. */
#include "workers/solvers/presolve/reductions.h"

typedef struct price_limits {
    linear_row range;
    double cancelled;
} price_limits;

/* Returns false if the singleton leaves its row no price. */
static bool limit_price(reducer *r, int j, price_limits *limits)
{
    const linear_column *column = &r->program.columns.at[j];
    linear_entry entry = entry_at(r, live_entry(r, &r->columns, &r->columns.head[j].first));
    linear_row reduced_cost = {isinf(column->upper) ? 0 : -INFINITY,
                               isinf(column->lower) ? 0 : INFINITY};
    price_limits *own = &limits[entry.row];
    own->cancelled = fmax(own->cancelled, r->cancelled_cost[j] / fabs(entry.value));
    return narrow_range(&own->range, range_solve(reduced_cost, column->cost, -entry.value),
                        own->cancelled) >= 0;
}

static bool limits_price(const reducer *r, int j)
{
    return column_length(r, j) == 1 && !(r->columns.flags[j] & LINE_CURVED) &&
           finite_sides(column_range(&r->program.columns.at[j])) != BOTH_SIDES;
}

/* The margin keeps the singletons that set the limits, and the sign of a reduced cost at prices
 * that are only nearly feasible. */
static failure *fix_if_signed(reducer *r, int j, const price_limits *limits)
{
    const linear_column *column = &r->program.columns.at[j];
    term_sum least = {column->cost, fabs(column->cost) + r->cancelled_cost[j]}, most = least;
    FOR_COLUMN (e, r, j) {
        linear_entry entry = entry_at(r, e);
        linear_row terms = range_times(limits[entry.row].range, -entry.value);
        double cancelled = fabs(entry.value) * limits[entry.row].cancelled;
        least = (term_sum){least.value + terms.lower, least.size + fabs(terms.lower) + cancelled};
        most = (term_sum){most.value + terms.upper, most.size + fabs(terms.upper) + cancelled};
        if (isinf(least.value) && isinf(most.value))
            return NULL;
    }
    bool positive = least.value > PRESOLVE_CONFLICT * least.size;
    if (!positive && !(most.value < -PRESOLVE_CONFLICT * most.size))
        return NULL;
    double bound = positive ? column->lower : column->upper;
    return isfinite(bound) ? fix_column(r, j, bound) : presolve_unbounded();
}

static failure *sweep(reducer *r, arena *scratch)
{
    price_limits *limits = NULL;
    NEW(scratch, limits, r->rows.count);
    for (int i = 0; i < r->rows.count; i++) {
        linear_row row = r->program.rows.at[i];
        limits[i].range =
            (linear_row){isinf(row.upper) ? 0 : -INFINITY, isinf(row.lower) ? 0 : INFINITY};
    }
    for (int j = 0; j < r->columns.count; j++)
        if (limits_price(r, j) && !limit_price(r, j, limits))
            return presolve_unbounded();
    for (int j = 0; j < r->columns.count; j++)
        if (!(r->columns.flags[j] & (LINE_REMOVED | LINE_CURVED)))
            TRY(fix_if_signed(r, j, limits));
    return NULL;
}

failure *fix_dominated_columns(reducer *r)
{
    /* The rows' sides alone allow only what dual fixing has done. */
    int j = 0;
    while (j < r->columns.count && !limits_price(r, j))
        j++;
    if (j == r->columns.count)
        return NULL;
    arena scratch = {0};
    failure *failed = sweep(r, &scratch);
    arena_free(&scratch);
    return failed;
}
