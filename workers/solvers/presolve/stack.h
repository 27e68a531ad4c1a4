/* What presolve leaves for postsolve. Rows and columns have their original numbers. */
#ifndef WALRAS_PRESOLVE_STACK_H
#define WALRAS_PRESOLVE_STACK_H

#include "common/data/linear_program.h"

#include <math.h>

/* A set of sides of a row, or of bounds of a column. */
enum { LOWER_SIDE = 1, UPPER_SIDE = 2, BOTH_SIDES = 3 };

/* "The row's terms" are its entries outside the step's column, and `value` is the one inside. */
typedef enum step_kind {
    /* The column left at `value`. If a step needs its reduced cost, its entries are the terms. */
    STEP_COLUMN,
    /* The column stayed, and a step needs its reduced cost. Its entries are the terms. */
    STEP_KEPT_COLUMN,
    /* The row gave the column the bounds in `sides`. It has the row's terms. */
    STEP_BOUND,
    /* The row could only just reach its side in `sides`. All its entries are the terms. */
    STEP_FORCING,
    /* The column moves to meet the row. It has the row's terms, and as ranges the row's sides and
     * the column's bounds. */
    STEP_SLACK,
    /* Likewise, and the row's price cancels the column's reduced cost. */
    STEP_SUBSTITUTION,
    /* Like a slack, for the only other row of the column that the next step substitutes. */
    STEP_SECOND_EQUATION,
    /* The row was `value` times the row `other`, and gave it the `sides`. */
    STEP_PARALLEL_ROW,
    /* The column was `value` times the column `other`, which then stood for both. The ranges are
     * the bounds of the other, and its own. */
    STEP_PARALLEL_COLUMN
} step_kind;

typedef struct presolve_step {
    short kind, sides;
    int terms; /* how many it has on the stack */
    int row, column;
    double value;
    union {
        double cost; /* in the first two kinds */
        int other;   /* in the last two */
    };
} presolve_step;

/* The entries of the original's singleton rows that gave a column its bounds, or -1. */
typedef struct bound_source {
    int lower, upper;
} bound_source;

/* Lists of plain data, which may be moved as bytes. */
typedef struct postsolve_stack {
    int_list kept_rows, kept_columns; /* by row and column of the reduced program */
    LIST(unsigned char) kept_sides;   /* by its row: the sides that are finite */
    LIST(bound_source) sources;       /* by original column */
    LIST(presolve_step) steps;
    /* What the steps have, in their order. */
    int_list term_index;
    double_list term_value;
    LIST(linear_row) ranges;
} postsolve_stack;

static inline int finite_sides(linear_row range)
{
    return (range.lower > -INFINITY ? LOWER_SIDE : 0) | (range.upper < INFINITY ? UPPER_SIDE : 0);
}

/* Which bounds of a column the sides of a row act as, given its entry there. */
static inline int sides_times(int sides, double entry)
{
    return entry > 0
               ? sides
               : (sides & LOWER_SIDE ? UPPER_SIDE : 0) | (sides & UPPER_SIDE ? LOWER_SIDE : 0);
}

/* The side or bound that a price or a reduced cost presses on. */
static inline int side_pressed_by(double multiplier)
{
    return multiplier > 0 ? LOWER_SIDE : multiplier < 0 ? UPPER_SIDE : 0;
}

static inline linear_row column_range(const linear_column *column)
{
    return (linear_row){column->lower, column->upper};
}

static inline linear_row range_times(linear_row range, double factor)
{
    return factor > 0 ? (linear_row){range.lower * factor, range.upper * factor}
                      : (linear_row){range.upper * factor, range.lower * factor};
}

/* The values of x for which  rest + factor x  is in the range. */
static inline linear_row range_solve(linear_row range, double rest, double factor)
{
    double from = (range.lower - rest) / factor, to = (range.upper - rest) / factor;
    return factor > 0 ? (linear_row){from, to} : (linear_row){to, from};
}

static inline double range_nearest(linear_row range, double value)
{
    return value < range.lower ? range.lower : value > range.upper ? range.upper : value;
}

#endif
