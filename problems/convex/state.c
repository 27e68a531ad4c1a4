#include "problems/convex/state.h"

#include "workers/solvers/smooth/domain.h"

static failure *allow_hessian(void *whole)
{
    return formulas_allow_hessian(whole);
}

failure *convex_open_curvature(convex_state *t)
{
    TRY(curvature_create(&t->curvature, &t->whole.program, &t->solution));
    t->curvature.allow_hessian = allow_hessian;
    return NULL;
}

failure *convex_enter(convex_state *t)
{
    TRY(domain_enter(&t->whole.program, t->whole.program.start, &t->solution));
    TRY(convex_open_curvature(t));
    return curvature_check(&t->curvature, t->solution.x);
}
