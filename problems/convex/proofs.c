/* The saddle-point method and the master see the model in pieces. What they find is judged here, on
 * the whole model as it was written. */
#include "problems/convex/state.h"

failure *convex_allow_proofs(convex_state *t)
{
    return t->prover.program ? NULL : convex_model_prover(&t->whole, &t->memory, &t->prover);
}

smooth_verdict convex_judge(convex_state *t)
{
    if (smooth_evaluate(&t->whole.program, &t->solution) != NO_ROW)
        return (smooth_verdict){NAN, -INFINITY, INFINITY, INFINITY, false};
    return prove_bounds(&t->prover, &t->solution, t->y, t->asked.goal.gap, t->asked.goal.tolerance,
                        &(double){0});
}

/* A bound that holds only to a tolerance may hide a ray, and only the interior point method
 * looks for rays. */
double convex_judge_bound(convex_state *t)
{
    if (smooth_evaluate(&t->whole.program, &t->solution) != NO_ROW)
        return -INFINITY;
    double bound = prove_lower_bound(&t->prover, &t->solution, t->y, t->asked.goal.gap,
                                     t->asked.goal.tolerance);
    return t->prover.blurred ? -INFINITY : bound;
}

double convex_judge_point(convex_state *t)
{
    int rows = t->whole.program.rows;
    COPY(t->spare_y, t->y, rows);
    double upper = convex_judge(t).upper_bound;
    COPY(t->y, t->spare_y, rows);
    return upper;
}

static void bound_row(progress *row, double lower, double upper)
{
    row->lower_bound = fmin(lower, upper);
    row->upper_bound = upper;
    row->gap = isfinite(upper) ? (upper - row->lower_bound) / fmax(1, fabs(upper)) : INFINITY;
}

void convex_set_bounds(outcome *result, double lower, double upper)
{
    bound_row(&result->last, lower, upper);
    result->solved = isfinite(upper);
    for (size_t k = 0; k < result->history.count; k++) {
        progress *row = &result->history.at[k];
        if (k + 1 == result->history.count)
            bound_row(row, lower, upper);
        else if (row->lower_bound > lower || row->upper_bound < upper)
            bound_row(row, fmin(row->lower_bound, lower), fmax(row->upper_bound, upper));
    }
}
