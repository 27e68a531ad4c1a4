/* A linear program as its file states it: with names, a sense and a constant. */
#ifndef WALRAS_MODEL_LINEAR_MODEL_H
#define WALRAS_MODEL_LINEAR_MODEL_H

#include "common/data/label.h"
#include "common/data/linear_program.h"
#include "common/data/names.h"

#include <math.h>

/* A row as MPS gives it. */
typedef struct row_form {
    char kind;    /* N, L, G or E */
    double side;  /* the right-hand side */
    double range; /* NaN for none */
} row_form;

enum { SIDE_SETS, RANGE_SETS, BOUND_SETS, SET_KINDS };

typedef struct linear_model {
    /* Always to be minimised: the user's objective is  sense (cost . x + x'Qx / 2 + constant). */
    linear_program program;
    /* The lower triangle of Q (row >= column), by columns and then rows; no two entries in one
     * place, and no zeros. Only quadratic_model_read fills it. */
    entry_list quadratic;
    double sense, constant;
    names columns, rows;
    LIST(row_form) forms;
    names objective; /* its name, if it has one */
    int rows_before_objective;
    names sets[SET_KINDS]; /* in an MPS file; of each kind, only the first counts */
} linear_model;

/* Files write 1e20 or more for a bound that is missing. */
static const double MODEL_INFINITY = 1e20;

static inline double model_bound(double written)
{
    return fabs(written) >= MODEL_INFINITY ? copysign(INFINITY, written) : written;
}

linear_row row_form_bounds(row_form form);

void linear_model_free(linear_model *m);

/* Fails as infeasible if the bounds of a column or a row leave it no value. */
failure *linear_model_check_bounds(const linear_model *m);

/* For messages: "row NAME" and "column NAME". The context is the model. */
label linear_model_row_name(const void *m, int row);
label linear_model_column_name(const void *m, int column);

/* Makes room, where it can be had, for what a file of so many bytes usually holds. The second gives
 * back what was not needed. */
void linear_model_reserve(linear_model *m, size_t bytes);
void linear_model_trim(linear_model *m);

/* A new column has the bounds 0 and infinity. */
failure *linear_model_add_column(linear_model *m, const char *name);

/* For the readers: adds the column only if it is new. */
static inline failure *linear_model_find_column(linear_model *m, const char *name, size_t length,
                                                int *j)
{
    TRY(names_find_or_add(&m->columns, name, length, j));
    if (*j == program_columns(&m->program))
        APPEND(m->program.columns, (linear_column){.upper = INFINITY});
    return NULL;
}

#endif
