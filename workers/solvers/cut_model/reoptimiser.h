/* An integer program that is solved again and again while it only gains rows. The leaves of the
 * search are kept with their bounds, which stay true, and each solve goes on from the best. */
#ifndef WALRAS_REOPTIMISER_H
#define WALRAS_REOPTIMISER_H

#include "workers/solvers/linear/linear.h"

/* A zeroed frontier is ready. */
typedef struct reoptimiser {
    int width;          /* the integer columns are among so many first ones */
    double_list leaves; /* each a bound, and then those columns' lower and upper bounds */
    bool given_up;
} reoptimiser;

/* As linear_solve_integer, which takes over for good once the leaves are too many. */
failure *reoptimiser_solve(reoptimiser *f, linear_solver *s, const linear_program *p, int width,
                           linear_answer *out);
void reoptimiser_free(reoptimiser *f);

#endif
