#include "problems/convex/solve.h"

/* Blocks that no row links are solved whole, which is as fast on one rank. */
failure *convex_set_up(convex_state *t, convex_settings asked, decomposition *d)
{
    t->asked = asked;
    t->method = asked.method == BY_BLOCKS ? BY_INTERIOR : asked.method;
    if (asked.method != BY_BARRIER) {
        TRY(convex_open_whole(t));
        TRY(smooth_check_bounds(&t->whole.program));
    }
    if (asked.method == BY_BLOCKS)
        TRY(convex_find_blocks(t));
    *d = t->blocks.engine;
    d->maximises = t->model.linear.sense < 0;
    t->method = d->price_count ? BY_BLOCKS : t->method;
    return NULL;
}

/* A model that proves not to be convex away from the iterates keeps its solution, but loses its
 * lower bound. */
static failure *check_convexity(convex_state *t, outcome *result)
{
    if (!t->curvature.bend)
        TRY(convex_open_curvature(t));
    TRY(t->method == BY_INTERIOR ? NULL : curvature_check(&t->curvature, t->solution.x));
    failure *found = curvature_probe(&t->curvature, t->solution.x);
    if (!found || found->status != WALRAS_BAD_INPUT)
        return found;
    notify(t->asked.warnings, "%s; so the solution may be optimal only locally, and has no bound",
           found->message);
    failure_free(found);
    if (result->status == WALRAS_OPTIMAL)
        outcome_stall(result, "the model is not convex, so the optimum may be only local");
    result->last.lower_bound = -INFINITY;
    result->last.gap = INFINITY;
    for (size_t i = 0; i < result->history.count; i++) {
        result->history.at[i].lower_bound = -INFINITY;
        result->history.at[i].gap = INFINITY;
    }
    return NULL;
}

static failure *finish(convex_state *t, outcome *result)
{
    smooth_evaluate(&t->whole.program, &t->solution);
    smooth_reduce(&t->whole.program, &t->solution, t->y, t->reduced);
    return check_convexity(t, result);
}

failure *convex_solve(convex_state *t, const decomposition *d, const settings *given,
                      outcome *result)
{
    if (t->method == BY_BLOCKS)
        TRY(convex_by_blocks(t, d, given, result));
    else if (t->method == BY_BARRIER)
        TRY(convex_by_barrier(t, given, result));
    else
        TRY((t->method == BY_SADDLE ? convex_by_saddle : convex_by_interior)(t, given, result));
    return comm_agree(t->asked.comm, t->asked.comm->rank == 0 ? finish(t, result) : NULL);
}

void convex_free(convex_state *t)
{
    convex_blocks_close(&t->blocks);
    curvature_free(&t->curvature);
    formulas_free(&t->whole);
    convex_model_free(&t->model);
    arena_free(&t->memory);
}
