/* A smooth program, given by its derivatives:
 *
 *     minimise  f(x),    lower <= (x, g(x)) <= upper.
 *
 * f and each row g_i are a linear part, held here, plus a curved part that callbacks add. An
 * `index` counts the variables first and then the rows. Multipliers y belong to the Lagrangian
 * f + y . g, so one is positive where a row presses on its upper bound. */
#ifndef WALRAS_SMOOTH_PROGRAM_H
#define WALRAS_SMOOTH_PROGRAM_H

#include "common/base/memory.h"

enum { OBJECTIVE_ROW = -1, NO_ROW = -2, UNKNOWN_ROW = -3 };

typedef struct smooth_point {
    double *x;
    double objective, *row;
    double *gradient, *jacobian;
} smooth_point;

typedef struct smooth_names {
    const char *(*of)(const void *context, int index); /* NULL to go by numbers */
    const void *context;
} smooth_names;

typedef struct smooth_program {
    int variables, rows;
    double *lower, *upper; /* by index; a missing bound is infinite */
    double *start;         /* NaN where there is none */
    double *cost, constant;
    int *first, *column; /* the Jacobian's entries, by rows; no two in one place */
    double *linear;      /* their constant parts */
    bool *curved;        /* by row */

    /* The Hessian's entries, each pair from either triangle. Those in one place add up. */
    int hessian_count, *hessian_row, *hessian_column;

    /* NULL for a linear program. Returns NO_ROW, or a row that has no value at the point. */
    int (*add_curved)(void *context, smooth_point *at);
    /* Of  weight f + y . g,  at a point where add_curved succeeded. */
    void (*hessian)(void *context, const double *x, double weight, const double *y, double *values);
    /* Optional: adds only its diagonal, and needs no layout. */
    void (*hessian_diagonal)(void *context, const double *x, double weight, const double *y,
                             double *diagonal);
    /* Optional: a quick test that is enough for f and each bend_i g_i to be convex at x. */
    bool (*plainly_convex)(void *context, const double *x, const double *bend);
    void *context;
    smooth_names names;
} smooth_program;

/* Zeroed arrays for the linear part. */
failure *smooth_create(smooth_program *p, arena *owner, int variables, int rows, int entries);
failure *smooth_point_create(smooth_point *at, arena *owner, const smooth_program *p);

/* Fills in the point for its x. Returns NO_ROW, or a row whose value or slope is not finite. */
int smooth_evaluate(const smooth_program *p, smooth_point *at);
/* reduced = the gradient of f + y . g */
void smooth_reduce(const smooth_program *p, const smooth_point *at, const double *y,
                   double *reduced);

/* The variables' bounds, tightened by the linear rows that have one variable. */
void smooth_box(const smooth_program *p, double *lower, double *upper);
/* Fails as infeasible if the bounds of a variable or a row leave it no value. */
failure *smooth_check_bounds(const smooth_program *p);

/* For messages: "variable x[3]", "constraint supply", "the objective". */
typedef struct smooth_label {
    char text[128];
} smooth_label;
smooth_label smooth_variable_label(const smooth_program *p, int variable);
smooth_label smooth_row_label(const smooth_program *p, int row);

#endif
