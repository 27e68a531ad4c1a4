/* One group's part of a smooth program, as the saddle-point method sees it: some of the rows, the
 * variables that they use, and a summand of the objective. Its Jacobian J is known only through
 * products with vectors. */
#ifndef WALRAS_SADDLE_PART_H
#define WALRAS_SADDLE_PART_H

#include <math.h>
#include <stdbool.h>

/* A product uses J's entries as they are, their absolute values, or ones in their place. */
typedef enum matrix_view { VIEW_ENTRIES, VIEW_SIZES, VIEW_PATTERN } matrix_view;

static inline double viewed(matrix_view view, double entry)
{
    return view == VIEW_ENTRIES ? entry : view == VIEW_SIZES ? fabs(entry) : entry != 0;
}

typedef struct saddle_part {
    int variables, rows;
    const double *lower, *upper; /* of the variables, and then of the rows */
    const double *start;         /* within the functions' domains; NULL for zeros */
    const double *gradient;      /* of the objective, at the point */
    double constant;             /* of a linear objective */

    /* The first `shared` variables are in other parts too, where they have the same
     * `shared_number`. The first `borrowed` of them are owned by one of those other parts. */
    int shared, borrowed;
    const int *shared_number;

    void (*multiply)(void *context, matrix_view view, const double *x, double *by_row);
    void (*multiply_transposed)(void *context, matrix_view view, const double *y,
                                double *by_variable);

    /* The remaining members are NULL for a linear part. Both functions return false outside the
     * domain. */
    const double *bend; /* see curvature.h */
    const bool *bent;   /* by variable: it is in some curved function */
    /* Makes x the point at which the gradient and J are taken. `objective` may be NULL. */
    bool (*move_to)(void *context, const double *x, double *objective, double *row);
    /* `turn` is how much the gradient of f + y . g changes from that point to x. */
    bool (*look_at)(void *context, const double *x, const double *y, double *row, double *turn);
    void *context;
} saddle_part;

#endif
