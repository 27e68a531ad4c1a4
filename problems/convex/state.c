#include "problems/convex/state.h"

#include "workers/solvers/smooth/domain.h"

failure *convex_open_whole(convex_state *t)
{
    const smooth_program *p = &t->whole.program;
    if (t->touching)
        return NULL;
    TRY(convex_model_formulas(&t->model, &t->whole));
    TRY(smooth_point_create(&t->solution, &t->memory, p));
    NEW(&t->memory, t->y, p->rows);
    NEW(&t->memory, t->spare_y, p->rows);
    NEW(&t->memory, t->reduced, p->variables);
    t->touching = t->solution.x;
    return NULL;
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
