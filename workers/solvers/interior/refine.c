/* Removes what regularisation and rounding have left in a solution of the Newton system, by
 * generalised conjugate residuals with the factors as preconditioner. Each equation's error counts
 * against what the iterate can bear there, so most steps need no round at all. */
#include "workers/solvers/interior/refine.h"

#include "common/base/dot.h"

/* An equation's error may be this share of the quantity that the equation governs. */
static const double BEARABLE = 1e-3;
/* While the gap is wide, a row counts as violated by this share of it. */
static const double SHARE_OF_UNFINISHED = 1e-2;
/* A correction this many times the factors' own is noise. */
static const double LONGEST = 1e6;

static void weigh_equations(interior *s)
{
    const newton_system *k = &s->newton;
    double *weight = k->equation_weight, size = 1 + fabs(s->at.objective),
           tolerance = s->goal.tolerance;
    double unfinished = fmin(s->mu * s->bound_count / size, 1), each = s->goal.gap * size / s->n;
    for (int j = 0; j < s->n; j++)
        weight[j] =
            1 / (BEARABLE * (sqrt(s->mu * k->barrier_diagonal[j]) + fabs(k->dual_residual[j]) +
                             smaller(tolerance / s->typical[j],
                                     each / (s->typical[j] + fabs(s->now.v[j])))) +
                 1e-15 * fabs(s->at.gradient[j]) + 1e-300);
    double worth = VIOLATION_COST_SHARE * fmax(s->goal.gap * size, s->mu * s->bound_count);
    for (int i = 0, at = s->n; i < s->m; i++, at++) {
        double extent = smaller(1, s->typical[at]) + fabs(s->now.v[at]);
        double spare = smaller((10 * tolerance + SHARE_OF_UNFINISHED * unfinished) * extent,
                               worth / fabs(s->now.y[i]) + 1e-13 * extent);
        weight[at] = 1 / (BEARABLE * (fabs(s->now.v[at] - s->at.row[i]) + spare));
    }
}

static void add_multiple(double *to, double times, const double *from, int count)
{
    for (int i = 0; i < count; i++)
        to[i] += times * from[i];
}

/* Adds one direction, whose effect on the residual is orthogonal to those before. */
static bool improve(interior *s, int round)
{
    newton_system *k = &s->newton;
    int size = s->n + s->m;
    double *change = k->change[round], *effect = k->effect[round];
    for (int i = 0; i < size; i++)
        change[i] = k->residual[i] / k->equation_weight[i];
    factor_solve(&k->factor, change);
    ZERO(effect, size);
    sparse_symmetric_subtract_product(&k->factor, change, effect);
    for (int i = 0; i < size; i++)
        effect[i] *= k->equation_weight[i];
    for (int earlier = 0; earlier < round; earlier++) {
        double overlap = -dot_in_order(effect, k->effect[earlier], size) / k->square[earlier];
        add_multiple(effect, overlap, k->effect[earlier], size);
        add_multiple(change, overlap, k->change[earlier], size);
    }
    k->square[round] = dot_in_order(effect, effect, size);
    double length = -dot_in_order(effect, k->residual, size) / k->square[round];
    if (!(fabs(length) < LONGEST))
        return false;
    add_multiple(k->solution, length, change, size);
    add_multiple(k->residual, length, effect, size);
    return true;
}

void newton_system_refine(interior *s)
{
    newton_system *k = &s->newton;
    int size = s->n + s->m;
    weigh_equations(s);
    COPY(k->residual, k->right, size);
    sparse_symmetric_subtract_product(&k->factor, k->solution, k->residual);
    for (int i = 0; i < size; i++)
        k->residual[i] *= k->equation_weight[i];
    double error = dot_in_order(k->residual, k->residual, size), before = INFINITY,
           earlier = INFINITY;
    for (int round = 0;
         round < MOST_REFINEMENTS && error > 1 && error < 0.9 * earlier && improve(s, round);
         round++) {
        earlier = before;
        before = error;
        error = dot_in_order(k->residual, k->residual, size);
    }
}
