#include "workers/solvers/interior/runaway.h"

#include "common/base/sum.h"

/* x has diverged once it is this many times its first size. */
static const double RUNAWAY = 1e9;
/* A curved program's ray leaves out the moves below this share of the rate at which it descends,
 * and is tried this many times further on. */
static const double RAY_TOLERANCE = 1e-8, BEYOND = 1e9;

bool has_diverged(const interior *s)
{
    for (int j = 0; j < s->n; j++)
        if (fabs(s->now.v[j]) > RUNAWAY * s->progress.first_size * s->typical[j])
            return true;
    return false;
}

/* Far along the ray, the objective must still fall and no curved row may have neared a bound. */
static bool curves_allow_ray(interior *s)
{
    const smooth_program *p = s->program;
    double slope = 0, steepest = 0, *far = s->trial.v;
    for (int j = 0; j < s->n; j++) {
        slope += s->at.gradient[j] * s->ray[j];
        steepest = fmax(steepest, fabs(s->at.gradient[j]));
    }
    double noise = -slope / steepest * RAY_TOLERANCE;
    for (int j = 0; j < s->n; j++)
        s->ray[j] = fabs(s->ray[j]) > noise ? s->ray[j] : 0;
    if (!(noise > 0) || !prove_ray(&s->prover, &s->at, s->ray))
        return false;
    for (int j = 0; j < s->n; j++)
        far[j] = s->now.v[j] + BEYOND * s->ray[j];
    if (smooth_evaluate(p, &s->trial_at) != NO_ROW ||
        !(s->trial_at.objective < s->at.objective - 1) ||
        !(sum_of_products(s->trial_at.gradient, s->ray, s->n) <= 0))
        return false;
    for (int i = 0, k = s->n; i < s->m; i++, k++) {
        term_sum move = line_total(&s->prover.rows, i, s->trial_at.jacobian, s->ray, 0);
        if (p->curved[i] && fabs(move.value) > RAY_TOLERANCE * move.size &&
            isfinite(move.value > 0 ? p->upper[k] : p->lower[k]))
            return false;
    }
    return true;
}

bool diverges_along_ray(interior *s)
{
    if (!has_diverged(s))
        return false;
    for (int j = 0; j < s->n; j++)
        s->ray[j] = s->now.v[j] - s->cold.v[j];
    return s->program->add_curved ? curves_allow_ray(s) : prove_ray(&s->prover, &s->at, s->ray);
}
