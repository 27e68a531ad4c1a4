/* The blocks and the limits as one LP. */
#ifndef WALRAS_COUPLE_JOINT_LP_H
#define WALRAS_COUPLE_JOINT_LP_H

#include "problems/couple/coupling.h"
#include "workers/solvers/linear/linear.h"

typedef struct joint_lp {
    const coupling *coupling;
    linear_program lp;
    linear_solver solver;
    double constant;       /* of the cost */
    int_list first_column; /* by block, and then the end */
    int first_limit;       /* the row after the blocks' own */
    int_list limit;        /* by row from there on */
} joint_lp;

/* With the limits on goods. Close it after a failure too. */
failure *joint_lp_open(joint_lp *whole, const coupling *c);
/* The row  slope . totals <= side,  for a limit on an outcome. */
failure *joint_lp_add_tangent(joint_lp *whole, int which, const double *slope, double side);
failure *joint_lp_solve(joint_lp *whole, linear_answer *found);
void joint_lp_close(joint_lp *whole);

#endif
