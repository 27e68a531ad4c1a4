/* Presolve makes a smaller program with the same optimum as
 *
 *     minimise  cost . x + x'Qx / 2   on the rows and bounds of a linear program,
 *
 * and postsolve turns a solution of that one into a solution of the original. `quadratic` is the
 * lower triangle of Q. Integrality is ignored.
 *
 * The solution need not be a vertex, nor exact: postsolve goes by the signs of multipliers, and
 * never asks whether a column is at its bound. */
#ifndef WALRAS_PRESOLVE_H
#define WALRAS_PRESOLVE_H

#include "workers/solvers/presolve/stack.h"

typedef struct presolved {
    /* It may be empty. It has no empty, free or singleton row, no fixed column, no entry of zero,
     * and no empty column outside Q. Its rows and columns are in their original order. */
    linear_program program;
    entry_list quadratic;
    double constant; /* the original objective less the reduced one */
    postsolve_stack stack;
} presolved;

/* Fails as infeasible, or as unbounded if no prices are feasible. `out` is then left empty. */
failure *presolve(const linear_program *original, const entry_list *quadratic, presolved *out);

/* x and price belong to the reduced program; reduced cost = cost + Qx - A'price. Of `p`, only the
 * stack is read. The original x is within its bounds, and no price has a missing side's sign. */
failure *postsolve(const presolved *p, const linear_program *original, const entry_list *quadratic,
                   const double *x, const double *price, double *original_x,
                   double *original_price);

void presolved_free(presolved *p);

#endif
