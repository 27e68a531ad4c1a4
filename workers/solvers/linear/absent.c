/* Takes the place of clp.c and cbc.c in a build without those libraries. */
#include "workers/solvers/linear/coin.h"

#ifndef WALRAS_HAS_CBC

bool linear_available(void)
{
    return false;
}

failure *linear_require(void)
{
    return failure_new(WALRAS_BAD_INPUT,
                       "this needs Clp and Cbc, and Walras was built without them; "
                       "install them (coinor-libcbc-dev) and build again");
}

void clp_close(linear_solver *s)
{
    (void)s;
}

failure *linear_rest(linear_solver *s)
{
    (void)s;
    return NULL;
}

failure *clp_solve(linear_solver *s, const linear_program *p, const linear_basis *basis,
                   linear_status *status, linear_basis *last, int *pivots)
{
    (void)s, (void)p, (void)basis, (void)last;
    *status = LINEAR_LIMIT;
    *pivots = 0;
    return linear_require();
}

bool clp_proves_bound(linear_solver *s, const linear_program *p)
{
    (void)s, (void)p;
    return false;
}

failure *cbc_solve(linear_solver *s, const linear_program *p, integer_limits limits,
                   linear_answer *out)
{
    (void)s, (void)p, (void)limits, (void)out;
    return linear_require();
}

#endif
