#include "problems/convex/state.h"

#include "workers/saddle/saddle.h"
#include "workers/solvers/smooth/domain.h"

bool convex_wants_blocks(const options *o, const convex_model *m)
{
    return m->block.count && options_is(o, "method", "ipm") && !options_on(o, "no-blocks");
}

double convex_tolerance(const options *o, const convex_model *m)
{
    if (options_given(o, "tolerance"))
        return options_number(o, "tolerance");
    if (options_is(o, "method", "saddle"))
        return saddle_tolerance(options_number(o, "gap"));
    return convex_wants_blocks(o, m) ? CONVEX_BLOCKS_TOLERANCE : INTERIOR_TOLERANCE;
}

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
