#include "workers/smooth/farkas.h"

#include <math.h>
#include <stdio.h>

enum { MOST_NAMED = 4 };

/* The proof must hold for all x up to this many times 1 + |x_j| away. */
static const double HORIZON = 1e7;

static double weight_of(const smooth_program *p, const smooth_point *at, const double *y, int i)
{
    double largest = p->first[i] == p->first[i + 1];
    for (int e = p->first[i]; e < p->first[i + 1]; e++)
        largest = fmax(largest, fabs(at->jacobian[e]));
    return fabs(y[i]) * largest;
}

static failure *name_rows(const smooth_program *p, const smooth_point *at, const double *y)
{
    char list[MOST_NAMED * (sizeof(smooth_label) + 2)] = "";
    double heaviest = 0;
    int count = 0, length = 0;
    for (int i = 0; i < p->rows; i++)
        heaviest = fmax(heaviest, weight_of(p, at, y, i));
    for (int i = 0; i < p->rows; i++)
        if (weight_of(p, at, y, i) >= heaviest / 100 && count++ < MOST_NAMED)
            length += snprintf(list + length, sizeof list - (size_t)length, "%s%s",
                               length ? ", " : "", smooth_row_label(p, i).text);
    if (count > MOST_NAMED)
        return failure_new(WALRAS_INFEASIBLE, "no point within the bounds meets %s and %d more",
                           list, count - MOST_NAMED);
    return failure_new(WALRAS_INFEASIBLE, "no point within the bounds meets %s", list);
}

failure *farkas_check(const smooth_program *p, const smooth_point *at, const double *y,
                      double tolerance, double *scratch)
{
    int n = p->variables;
    double least = 0;
    for (int i = 0; i < p->rows; i++) {
        double side = (y[i] > 0 ? p->upper : p->lower)[n + i];
        if (y[i] != 0)
            least += y[i] * (at->row[i] - side) - fabs(y[i]) * tolerance * fmax(1, fabs(side));
    }
    if (!(least > 0))
        return NULL;
    ZERO(scratch, n);
    for (int i = 0; i < p->rows; i++)
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            scratch[p->column[e]] += y[i] * at->jacobian[e];
    for (int j = 0; j < n && least > 0; j++) {
        double room = scratch[j] > 0 ? at->x[j] - p->lower[j] : p->upper[j] - at->x[j];
        least -= fabs(scratch[j]) * fmin(room, HORIZON * (1 + fabs(at->x[j])));
    }
    return least > 0 ? name_rows(p, at, y) : NULL;
}
