#include "workers/solvers/smooth/factor.h"

extern const linear_system LDL_SYSTEM;

/* The first of these is used. */
static const linear_system *const BACKENDS[] = {
#ifdef WALRAS_HAS_LDL
    &LDL_SYSTEM,
#endif
    NULL,
};

failure *factor_analyse(sparse_symmetric *f, arena *owner, sparse_pattern pattern)
{
    if (!BACKENDS[0])
        return failure_new(WALRAS_BAD_INPUT,
                           "this Walras was built without SuiteSparse's LDL and CAMD, "
                           "which the interior point method needs");
    TRY(sparse_symmetric_create(f, owner, pattern));
    f->backend = BACKENDS[0];
    return f->backend->analyse(f, owner, &f->backend_state);
}

int factor_compute(sparse_symmetric *f, int positive)
{
    f->positive = positive;
    return f->backend->factor(f, f->backend_state) ? -1 : f->bad_pivot;
}

void factor_solve(const sparse_symmetric *f, double *x)
{
    f->backend->solve(f, f->backend_state, x);
}
