#include "workers/solvers/smooth/evidence.h"

evidence evidence_gather(const smooth_program *p, const smooth_point *at, const double *y,
                         const double *reduced, double tolerance)
{
    evidence c = {0};
    int n = p->variables;
    for (int i = 0; i < p->rows; i++) {
        double size = 0;
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            size += fabs(at->jacobian[e] * at->x[p->column[e]]);
        evidence_add_row(&c, tolerance, p->lower[n + i], p->upper[n + i], at->row[i], size, y[i]);
    }
    for (int j = 0; j < n; j++)
        evidence_add_variable(&c, tolerance, p->lower[j], p->upper[j], at->x[j], at->gradient[j],
                              reduced[j]);
    return c;
}

smooth_verdict evidence_verdict(evidence c, double objective, double gap)
{
    smooth_verdict v = {objective, -INFINITY, INFINITY, INFINITY, false};
    if (isfinite(c.shortfall))
        v.lower_bound = objective - c.shortfall;
    if (c.violated > 0 || !isfinite(objective))
        return v;
    double size = fmax(1, fabs(objective));
    v.upper_bound = objective;
    v.lower_bound = fmin(v.lower_bound, objective);
    v.gap = (objective - v.lower_bound) / size;
    v.settled = v.gap <= gap && c.violation_cost <= VIOLATION_COST_SHARE * gap * size;
    return v;
}
