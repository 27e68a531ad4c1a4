/* A program in the form that the barrier method works on, on rank 0:
 *
 *     minimise  c . x + x'Qx / 2,    A x = b,    s = G x - limit >= 0.
 *
 * A row of G is a bound on one column, which may move with a linking column, as in x <= a capacity.
 * The other inequalities get a slack column. So G'G is diagonal but for the linking columns, and
 * each Newton step eliminates the bounds and all ordinary columns. The unknowns that remain are
 * called nodes: the price of each row of A, and the value of each column that is kept. Those are
 * the linking columns, and those that Q couples.
 *
 * The matrix among the nodes is a sum of elements. An eliminated column is one, on its rows and its
 * linking column. So is each entry of a kept column. */
#ifndef WALRAS_BARRIER_FORM_H
#define WALRAS_BARRIER_FORM_H

#include "workers/barrier/structure.h"
#include "workers/solvers/multifrontal/pattern.h"

enum { LOWER, UPPER, NO_ORIGIN = -1 };

/* The row  own x + linking u  that bounds a column x on one side. `own` is 0 if none does. */
typedef struct variable_bound {
    int row;
    double own, linking;
} variable_bound;

typedef struct standard_form {
    const linear_program *program;
    int rows, nodes;       /* the rows are the first nodes */
    int *node_origin;      /* the program's row or column */
    bool *linking;         /* by node */
    int columns, elements; /* the eliminated columns are the first elements */
    int *origin;           /* by column: the program's, or NO_ORIGIN for a slack */
    int *first, *node;     /* by element: its entries, with their values */
    double *value;
    int *last;                   /* by element: the kept column that it has too, or `nodes` */
    variable_bound (*bounds)[2]; /* by column */
    double *curvature;           /* by the program's column: Q's diagonal */

    /* A column's value is its scale times that of the scaled column, and a row is multiplied by its
     * scale. The objective is divided by `cost_scale`. Only `value` is stored scaled. */
    double *node_scale, *column_scale, cost_scale;
    int variable_bounds;
    arena memory;
} standard_form;

/* The program has no empty rows, and must outlast the form. `quadratic` is Q's lower triangle. Free
 * the form's memory after a failure too. */
failure *form_create(standard_form *f, const linear_program *p, const entry_list *quadratic);

static inline clique_list form_cliques(const standard_form *f)
{
    return (clique_list){f->nodes, f->elements, f->first, f->node, f->last};
}

/* The bounds of a column, or of the row whose slack it is, before scaling. */
static inline linear_column form_column(const standard_form *f, int column)
{
    if (f->origin[column] != NO_ORIGIN)
        return f->program->columns.at[f->origin[column]];
    linear_row row = f->program->rows.at[f->node_origin[f->node[f->first[column]]]];
    return (linear_column){.lower = row.lower, .upper = row.upper};
}

#endif
