#include "workers/solvers/smooth/proof.h"

/* The objective must fall by this share of its terms, far more than the rows may be off by. */
static const double CLEAR_FALL = 1e-8;

bool prove_ray(prover *v, const smooth_point *at, double *ray)
{
    const smooth_program *p = v->program;
    double slope = 0, size = 0;
    for (int j = 0; j < p->variables; j++)
        if (isfinite(ray[j] > 0 ? p->upper[j] : p->lower[j]) || !isfinite(ray[j]))
            ray[j] = 0;
    prover_prune_ray(v, CANCELLED, ray);
    for (int j = 0; j < p->variables; j++) {
        slope += at->gradient[j] * ray[j];
        size += fabs(at->gradient[j] * ray[j]);
    }
    return slope < -CLEAR_FALL * size;
}

failure *prover_unbounded(const prover *v, const double *ray)
{
    int fastest = 0;
    for (int j = 1; j < v->program->variables; j++)
        if (fabs(ray[j]) / v->unit[j] > fabs(ray[fastest]) / v->unit[fastest])
            fastest = j;
    return failure_new(WALRAS_UNBOUNDED, "the objective improves without end as %s %s",
                       smooth_variable_label(v->program, fastest).text,
                       ray[fastest] > 0 ? "rises" : "falls");
}
