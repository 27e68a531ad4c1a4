/* Solves an LP with many more rows than columns by row generation, from a growing subset of the
 * rows. */
#ifndef WALRAS_WORKING_SET_H
#define WALRAS_WORKING_SET_H

#include "workers/solvers/linear/linear.h"

typedef struct working_set {
    linear_program program; /* the rows taken so far */
    linear_basis basis;
    int_list place;       /* of each row in it, or -1 */
    int_list worst;       /* by family: the row to take next, or -1 */
    double_list activity; /* by row, and at the end the prices */
} working_set;

/* Each row belongs to one of the families, or to none (-1). A row with a family has only a lower
 * bound, and each round takes every family's most violated one. The answer is the whole LP's. */
failure *working_set_solve(working_set *w, linear_solver *s, const linear_program *p,
                           const int *family, int families, linear_answer *out);
void working_set_free(working_set *w);

#endif
