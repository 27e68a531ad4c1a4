/* Takes the place of clp.c and cbc.c in a build without those libraries. */
#include "workers/linear/coin.h"

#ifndef WALRAS_HAS_CBC

static failure *absent(void)
{
    return failure_new(WALRAS_BAD_INPUT,
                       "this needs Clp and Cbc, and Walras was built without them; "
                       "install them (coinor-libcbc-dev) and build again");
}

bool linear_available(void)
{
    return false;
}

void linear_close(linear_solver *s)
{
    (void)s;
}

failure *linear_load(linear_solver *s, const linear_program *p)
{
    (void)s, (void)p;
    return absent();
}

failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                      linear_answer *out)
{
    (void)s, (void)p, (void)basis, (void)out;
    return absent();
}

failure *cbc_solve(linear_solver *s, const linear_program *p, integer_limits limits,
                   linear_answer *out)
{
    (void)s, (void)p, (void)limits, (void)out;
    return absent();
}

#endif
