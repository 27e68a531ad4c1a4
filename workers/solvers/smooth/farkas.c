/* Farkas's lemma: multipliers y prove that a convex program has no feasible point if the tangent of
 * y . (g - sides) is positive on the whole box. Where the box is open, its slope must vanish. */
#include "workers/solvers/smooth/proof.h"

#include <stdio.h>

enum { MOST_NAMED = 4 };

/* The Hessian's diagonal does not show a long flat valley that runs across the variables. So a
 * slope that curvature ends is charged for this many times the move that it takes. */
static const double CURVED_MARGIN = 1e7;

static double weight_of(const prover *v, const smooth_point *at, const double *y, int i)
{
    const smooth_program *p = v->program;
    double largest = p->first[i] == p->first[i + 1];
    for (int e = p->first[i]; e < p->first[i + 1]; e++)
        largest = fmax(largest, fabs(at->jacobian[e]) * v->unit[p->column[e]]);
    return fabs(y[i]) * largest;
}

static failure *name_rows(const prover *v, const smooth_point *at, const double *y)
{
    const smooth_program *p = v->program;
    char list[MOST_NAMED * (sizeof(smooth_label) + 2)] = "";
    double heaviest = 0;
    int count = 0, length = 0;
    for (int i = 0; i < p->rows; i++)
        heaviest = fmax(heaviest, weight_of(v, at, y, i));
    for (int i = 0; i < p->rows; i++)
        if (weight_of(v, at, y, i) >= heaviest / 100 && count++ < MOST_NAMED)
            length += snprintf(list + length, sizeof list - (size_t)length, "%s%s",
                               length ? ", " : "", smooth_row_label(p, i).text);
    if (count > MOST_NAMED)
        return failure_new(WALRAS_INFEASIBLE, "no point within the bounds meets %s and %d more",
                           list, count - MOST_NAMED);
    return failure_new(WALRAS_INFEASIBLE, "no point within the bounds meets %s", list);
}

/* The least of the tangent within the bounds, less what the rows are allowed. Unless it is
 * `strict`, every slope is excused. */
static double least_of_tangent(prover *v, const smooth_point *at, const double *y, double tolerance,
                               bool strict)
{
    const smooth_program *p = v->program;
    long double least = 0;
    for (int i = 0, k = p->variables; i < p->rows; i++, k++) {
        double side = y[i] > 0 ? p->upper[k] : p->lower[k];
        double size = strict ? line_total(&v->rows, i, at->jacobian, at->x, 0).size : 0;
        if (y[i] != 0)
            least += y[i] * (at->row[i] - side) -
                     fabs(y[i]) * prover_allowance(v, i, tolerance, side, size);
    }
    if (strict && p->add_curved && least > 0)
        prover_find_curving(v, at->x, 0, y);
    for (int j = 0; j < p->variables && least > 0; j++) {
        term_sum r = line_total(&v->columns, j, at->jacobian, y, 0);
        double room = r.value > 0 ? at->x[j] - p->lower[j] : p->upper[j] - at->x[j];
        double slope = fabs(r.value), reach = prover_reach(v, j, at->x[j]);
        if (!strict || slope <= CANCELLED * r.size)
            room = smaller(room, VERY_FAR * reach);
        else if (v->bent[j] && slope <= v->curving[j] * reach)
            room = smaller(room, CURVED_MARGIN * reach);
        least -= slope * room;
    }
    return (double)least;
}

failure *prove_infeasible(prover *v, const smooth_point *at, const double *y, double tolerance)
{
    if (!(least_of_tangent(v, at, y, tolerance, false) > 0))
        return NULL;
    COPY(v->kept, y, v->program->rows);
    prover_prune_multipliers(v, at->jacobian, NULL, CANCELLED, v->kept);
    return least_of_tangent(v, at, v->kept, tolerance, true) > 0 ? name_rows(v, at, v->kept) : NULL;
}
