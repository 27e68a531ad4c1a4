/* Reoptimises an integer program that is solved again and again while it only gains rows. The
 * leaves of the search tree are kept with their bounds, which stay valid, and each solve continues
 * from the best leaf. */
#ifndef WALRAS_REOPTIMISER_H
#define WALRAS_REOPTIMISER_H

#include "workers/solvers/linear/linear.h"

/* A zeroed reoptimiser is ready. */
typedef struct reoptimiser {
    int width;          /* the integer columns are among the first `width` */
    double_list leaves; /* each a bound, and then those columns' lower and upper bounds */
    bool given_up;
} reoptimiser;

/* Answers as linear_solve_integer does. Once the leaves are too many, that function takes over for
 * good. */
failure *reoptimiser_solve(reoptimiser *f, linear_solver *s, const linear_program *p, int width,
                           linear_answer *out);
void reoptimiser_free(reoptimiser *f);

#endif
