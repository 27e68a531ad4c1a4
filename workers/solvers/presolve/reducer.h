/* The program while it is being reduced, and the elementary changes that reductions are made of.
 *
 * A line is a row or a column. Each links its entries in a list. An entry is deleted by setting it
 * to zero, and is unlinked by the next walk that meets it, so no deletion searches a long line. */
#ifndef WALRAS_PRESOLVE_REDUCER_H
#define WALRAS_PRESOLVE_REDUCER_H

#include "common/base/term_sum.h"
#include "workers/solvers/presolve/stack.h"

/* Two numbers are equal if they differ by this share of the terms that they were summed from. */
static const double PRESOLVE_ROUNDING = 2e-14;
/* Only a difference above this share shows that the program has no optimum. */
static const double PRESOLVE_CONFLICT = 1e-9;

enum {
    /* A longer line is looked at once a round, and not after each change, which would take time
     * quadratic in its length. */
    LONG_LINE = 100,
    /* From this many entries on, a column may be a capacity; a day has more hours. */
    CAPACITY_ENTRIES = 16
};

enum {
    LINE_REMOVED = 1,
    LINE_QUEUED = 2,
    LINE_DEFERRED = 4,   /* it is long, and waits for the next round */
    LINE_MOVED = 8,      /* a column whose rows have not seen its new bounds */
    LINE_CURVED = 16,    /* a column in Q */
    LINE_PRICED = 32,    /* a column whose reduced cost postsolve needs */
    LINE_HAD_SLACK = 64, /* a row that has taken a slack column into its sides */
    LINE_CAPPED = 128    /* a column that was in a variable bound when it was last looked at */
};

typedef struct line_head {
    int first, length;
} line_head;

/* All rows, or all columns. */
typedef struct line_set {
    int count;
    line_head *head;
    int_list next; /* by entry; -1 ends a line */
    unsigned char *flags;
    /* The size of the terms that have cancelled in the line's sides or bounds. Their rounding error
     * is a share of this and of their own size. */
    double *cancelled;
    int *queue, queue_start, queue_length; /* a ring of the lines to look at */
} line_set;

typedef struct reducer {
    /* It has all the original columns, and the rows that had two entries or more. A removed column
     * that is in Q has its value as both bounds. */
    linear_program program;
    double constant;
    line_set rows, columns;
    int *original_row;
    /* By row, when it was last looked at: how far its activity could move from one extreme before
     * it met the opposite side. The row implies no bound of a column whose term varies less. */
    float *least_room;
    double *cancelled_cost; /* by column */
    size_t removed;         /* how many lines have left so far */
    postsolve_stack *stack;
    arena memory;
} reducer;

static inline int live_entry(const reducer *r, const line_set *lines, int *link)
{
    while (*link >= 0 && r->program.entries.at[*link].value == 0)
        *link = lines->next.at[*link];
    return *link;
}

/* Entries may be deleted during the walk. */
#define FOR_LINE(e, r, lines, k)                                        \
    for (int e = live_entry(r, lines, &(lines)->head[k].first); e >= 0; \
         e = live_entry(r, lines, &(lines)->next.at[e]))
#define FOR_ROW(e, r, i) FOR_LINE (e, r, &(r)->rows, i)
#define FOR_COLUMN(e, r, j) FOR_LINE (e, r, &(r)->columns, j)

static inline linear_entry entry_at(const reducer *r, int e)
{
    return r->program.entries.at[e];
}

static inline int row_length(const reducer *r, int i)
{
    return r->rows.head[i].length;
}

static inline int column_length(const reducer *r, int j)
{
    return r->columns.head[j].length;
}

static inline bool is_equation(const reducer *r, int i)
{
    return r->program.rows.at[i].lower == r->program.rows.at[i].upper;
}

/* There must be room for it: see reserve_entries. */
static inline void link_entry(reducer *r, linear_entry entry)
{
    int e = (int)r->program.entries.count++;
    line_head *row = &r->rows.head[entry.row], *column = &r->columns.head[entry.column];
    r->program.entries.at[e] = entry;
    r->rows.next.at[e] = row->first;
    r->columns.next.at[e] = column->first;
    *row = (line_head){e, row->length + 1};
    *column = (line_head){e, column->length + 1};
}

/* Returns  from - term,  or zero if that is mere rounding, and adds to `cancelled`. */
static inline double subtract_term(double from, double term, double *cancelled)
{
    double difference = from - term;
    if (isinf(difference))
        return difference;
    *cancelled += fabs(from) < fabs(term) ? fabs(from) : fabs(term);
    return fabs(difference) <= PRESOLVE_ROUNDING * *cancelled ? 0 : difference;
}

/* Narrows the range to its part within `to`, and returns the sides that now come from there, or -1
 * if the two are apart. It never leaves its old self, and closes if only rounding is left of it. */
static inline int narrow_range(linear_row *range, linear_row to, double cancelled)
{
    int sides = (to.lower > range->lower ? LOWER_SIDE : 0) | //
                (to.upper < range->upper ? UPPER_SIDE : 0);
    linear_row both = {sides & LOWER_SIDE ? to.lower : range->lower,
                       sides & UPPER_SIDE ? to.upper : range->upper};
    double width = both.upper - both.lower, size = cancelled + fabs(both.lower);
    if (width < -PRESOLVE_CONFLICT * size)
        return -1;
    if (sides && width < INFINITY && width <= PRESOLVE_ROUNDING * size)
        both.lower = both.upper =
            range_nearest(*range, sides & LOWER_SIDE ? both.upper : both.lower);
    *range = both;
    return sides;
}

NEVER_NULL failure *presolve_infeasible(void);
NEVER_NULL failure *presolve_unbounded(void);

failure *reserve_entries(reducer *r, size_t more);
void delete_entry(reducer *r, int e);
/* Returns -1 if there is none. It walks the shorter of the two lines. */
int find_entry(reducer *r, int i, int j);

/* These queue a line that has changed. */
void wake_row(reducer *r, int i);
void wake_column(reducer *r, int j);
void queue_line(line_set *lines, int k);
/* Returns -1 if the queue is empty. */
int next_queued_line(line_set *lines);

/* The least and the most that the bounds let a row's entries sum to, but for the column `skipped`.
 */
typedef struct activity {
    term_sum least, most;
} activity;

activity row_activity(reducer *r, int i, int skipped);
/* The bounds of the entry's column that its row implies, as the other columns' bounds are. A
 * missing bound counts as implied. */
int implied_bounds(reducer *r, int e);

/* If the row is an inequality in two columns of which one may be a capacity, returns the other's
 * entry, and else -1. The interior point method treats the row as a bound of that column. */
int variable_bound_entry(reducer *r, int i);

/* These push a step. The last two give it the terms of the row, but for the column `step.column`,
 * and the last also the ranges of a slack. */
failure *push_step(reducer *r, presolve_step step);
failure *push_row_step(reducer *r, presolve_step step);
failure *push_slack_step(reducer *r, step_kind kind, int e);
failure *push_column_step(reducer *r, step_kind kind, int j, double value);

void set_column_range(reducer *r, int j, linear_row range);
/* Gives the entry's column the bounds that come from its row, where they are tighter. */
failure *bound_column_by_row(reducer *r, int e, linear_row bounds, double cancelled);
/* Subtracts from the row's sides. `cancelled` is that of the terms. */
void shift_row(reducer *r, int i, linear_row terms, double cancelled);

/* A row that is removed has no price, unless a step gives it one. */
void remove_row(reducer *r, int i);
/* Leaves the rows' sides as they are. Postsolve starts the column at the value. */
failure *remove_column(reducer *r, int j, double value);
failure *fix_column(reducer *r, int j, double value);

void reducer_free(reducer *r);

#endif
