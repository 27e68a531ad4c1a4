/* The blocks and the limits as one LP. */
#ifndef WALRAS_COUPLE_JOINED_H
#define WALRAS_COUPLE_JOINED_H

#include "problems/couple/coupling.h"
#include "workers/solvers/linear/linear.h"

typedef struct joined {
    const coupling *coupling;
    linear_program lp;
    linear_solver solver;
    double constant;       /* of the cost */
    int_list first_column; /* by block, and then the end */
    int first_limit;       /* the row after the blocks' own */
    int_list limit;        /* by row from there on */
} joined;

/* With the limits on goods. Close it after a failure too. */
failure *joined_open(joined *whole, const coupling *c);
/* The row  slope . totals <= side,  for a limit on an outcome. */
failure *joined_add_tangent(joined *whole, int which, const double *slope, double side);
failure *joined_solve(joined *whole, linear_answer *found);
void joined_close(joined *whole);

#endif
