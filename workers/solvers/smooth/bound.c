/* The bounds that a point and its multipliers prove, by the formula of evidence.h. */
#include "workers/solvers/smooth/proof.h"

#include <float.h>

/* Beside huge multipliers, the tolerance on a reduced cost can hide a whole cost. Above this share
 * of the least cost, each in its variable's unit, a reduced cost must be mere rounding, and
 * is charged for a very far move. */
static const double SHARE_OF_LEAST_COST = 1e-3, ROUNDING = 16 * DBL_EPSILON;
/* Multipliers are worth pruning once the gap would be this small. */
static const double NEARLY_DONE = 1e-3;
/* However small the gap asked for, a point counts as feasible if it would do for this one. */
static const double USUAL_GAP = 1e-6;

typedef struct bound_terms {
    evidence found;
    double hopeful; /* the shortfall if every reduced cost were excused */
} bound_terms;

/* How far row i is above this value. */
static term_sum row_above(const prover *v, const smooth_point *at, int i, double value)
{
    term_sum sum = line_total(&v->rows, i, at->jacobian, at->x, -value);
    return (term_sum){v->program->curved[i] ? at->row[i] - value : sum.value,
                      sum.size - fabs(value)};
}

static void add_rows(const prover *v, const smooth_point *at, const double *y, double tolerance,
                     evidence *c)
{
    const smooth_program *p = v->program;
    for (int i = 0, k = p->variables; i < p->rows; i++, k++) {
        double lower = p->lower[k], upper = p->upper[k];
        double nearest = at->row[i] - lower < upper - at->row[i] ? lower : upper;
        term_sum above = row_above(v, at, i, isfinite(nearest) ? nearest : 0);
        double violation = isinf(nearest) ? 0
                           : lower == upper
                               ? fabs(above.value)
                               : larger(0, nearest == lower ? -above.value : above.value);
        c->violated += !(violation <= prover_allowance(v, i, tolerance, nearest, above.size));
        if (!y || y[i] == 0)
            continue;
        double side = y[i] > 0 ? upper : lower;
        c->violation_cost += violation * fabs(y[i]);
        /* The entries were rounded when they were read, which a huge multiplier would bring out. */
        c->shortfall += isinf(side) ? INFINITY
                                    : y[i] * (side - nearest - above.value) +
                                          fabs(y[i]) * above.size * DBL_EPSILON;
    }
}

bool prove_feasible(const prover *v, const smooth_point *at, double tolerance)
{
    evidence c = {0};
    add_rows(v, at, NULL, tolerance, &c);
    return c.violated == 0;
}

static double least_cost(const prover *v, const smooth_point *at)
{
    double least = INFINITY;
    for (int j = 0; j < v->program->variables; j++)
        if (!v->bent[j] && at->gradient[j] != 0 && v->program->lower[j] < v->program->upper[j])
            least = smaller(least, fabs(at->gradient[j]) * v->unit[j]);
    return least;
}

static void add_variables(prover *v, const smooth_point *at, const double *y, double tolerance,
                          double negligible, bound_terms *t)
{
    const smooth_program *p = v->program;
    double harmless = SHARE_OF_LEAST_COST * least_cost(v, at);
    bool curving_known = false;
    v->blurred = false;
    for (int j = 0; j < p->variables; j++) {
        term_sum r = line_total(&v->columns, j, at->jacobian, y, at->gradient[j]);
        double room = r.value > 0 ? at->x[j] - p->lower[j] : p->upper[j] - at->x[j];
        double reach = prover_reach(v, j, at->x[j]), slope = fabs(r.value);
        if (slope == 0)
            continue;
        bool far = room > VERY_FAR * reach, excused = far && slope <= tolerance * r.size;
        double move = reach;
        if (excused && !v->bent[j] && slope * v->unit[j] > harmless) {
            excused = slope <= ROUNDING * r.size;
            v->blurred |= excused;
            move += VERY_FAR * v->unit[j];
        }
        /* A function that falls ever more slowly curves enough too, but leaves a large charge. */
        if (far && !excused && v->bent[j] && slope * reach <= negligible &&
            slope <= tolerance * larger(1, fabs(at->gradient[j]))) {
            if (!curving_known)
                prover_find_curving(v, at->x, 1, y);
            curving_known = true;
            excused = slope <= v->curving[j] * reach;
        }
        t->found.shortfall += slope * (excused ? move : room);
        t->hopeful += slope * (far ? reach : room);
    }
}

static smooth_verdict judge(prover *v, const smooth_point *at, const double *y, double gap,
                            double tolerance, double *hopeful)
{
    bound_terms t = {0};
    double size = fmax(1, fabs(at->objective)), negligible = fmax(gap, USUAL_GAP) * size;
    add_rows(v, at, y, tolerance, &t.found);
    t.hopeful = t.found.shortfall;
    add_variables(v, at, y, tolerance, negligible, &t);
    *hopeful = fabs(t.hopeful) / size;
    t.found.violated += !(t.found.violation_cost <= VIOLATION_COST_SHARE * negligible);
    return evidence_verdict(t.found, at->objective, gap);
}

/* Judges again with pruned multipliers, and keeps those if they prove a bound. */
static smooth_verdict judge_pruned(prover *v, const smooth_point *at, double *y, double gap,
                                   double tolerance, smooth_verdict plain)
{
    COPY(v->kept, y, v->program->rows);
    prover_prune_multipliers(v, at->jacobian, at->gradient, tolerance, v->kept);
    smooth_verdict pruned = judge(v, at, v->kept, gap, tolerance, &(double){0});
    if (isinf(pruned.lower_bound))
        return plain;
    COPY(y, v->kept, v->program->rows);
    /* What the violations are worth was known better before. */
    return isfinite(plain.upper_bound)
               ? pruned
               : (smooth_verdict){at->objective, pruned.lower_bound, INFINITY, INFINITY, false};
}

smooth_verdict prove_bounds(prover *v, const smooth_point *at, double *y, double gap,
                            double tolerance, double *hopeful)
{
    smooth_verdict plain = judge(v, at, y, gap, tolerance, hopeful);
    return isinf(plain.lower_bound) && *hopeful <= fmax(gap, NEARLY_DONE)
               ? judge_pruned(v, at, y, gap, tolerance, plain)
               : plain;
}

double prove_lower_bound(prover *v, const smooth_point *at, double *y, double gap, double tolerance)
{
    smooth_verdict found = judge(v, at, y, gap, tolerance, &(double){0});
    if (isinf(found.lower_bound))
        found = judge_pruned(v, at, y, gap, tolerance, found);
    return found.lower_bound;
}
