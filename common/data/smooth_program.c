#include "common/data/smooth_program.h"

#include <math.h>
#include <stdio.h>

failure *smooth_create(smooth_program *p, arena *owner, int variables, int rows, int entries)
{
    *p = (smooth_program){.variables = variables, .rows = rows};
    NEW(owner, p->lower, variables + rows);
    NEW(owner, p->upper, variables + rows);
    NEW(owner, p->start, variables);
    NEW(owner, p->cost, variables);
    NEW(owner, p->first, rows + 1);
    NEW(owner, p->column, entries);
    NEW(owner, p->linear, entries);
    NEW(owner, p->curved, rows);
    return NULL;
}

failure *smooth_point_create(smooth_point *at, arena *owner, const smooth_program *p)
{
    NEW(owner, at->x, p->variables);
    NEW(owner, at->row, p->rows);
    NEW(owner, at->gradient, p->variables);
    NEW(owner, at->jacobian, p->first[p->rows]);
    COPY(at->jacobian, p->linear, p->first[p->rows]);
    return NULL;
}

int smooth_evaluate(const smooth_program *p, smooth_point *at)
{
    const double *x = at->x;
    double objective = p->constant;
    for (int j = 0; j < p->variables; j++)
        objective += p->cost[j] * x[j];
    at->objective = objective;
    COPY(at->gradient, p->cost, p->variables);
    for (int i = 0; i < p->rows; i++) {
        double sum = 0;
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            sum += p->linear[e] * x[p->column[e]];
        at->row[i] = sum;
        if (p->curved[i])
            COPY(at->jacobian + p->first[i], p->linear + p->first[i],
                 p->first[i + 1] - p->first[i]);
    }
    return p->add_curved ? p->add_curved(p->context, at) : NO_ROW;
}

void smooth_reduce(const smooth_program *p, const smooth_point *at, const double *y,
                   double *reduced)
{
    COPY(reduced, at->gradient, p->variables);
    for (int i = 0; i < p->rows; i++)
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            reduced[p->column[e]] += y[i] * at->jacobian[e];
}

void smooth_box(const smooth_program *p, double *lower, double *upper)
{
    COPY(lower, p->lower, p->variables);
    COPY(upper, p->upper, p->variables);
    for (int i = 0; i < p->rows; i++) {
        int e = p->first[i];
        if (p->curved[i] || p->first[i + 1] != e + 1 || p->linear[e] == 0)
            continue;
        int j = p->column[e];
        double one = p->lower[p->variables + i] / p->linear[e],
               other = p->upper[p->variables + i] / p->linear[e];
        double least = fmax(lower[j], fmin(one, other)), most = fmin(upper[j], fmax(one, other));
        if (least < most) {
            lower[j] = least;
            upper[j] = most;
        }
    }
}

failure *smooth_check_bounds(const smooth_program *p)
{
    int n = p->variables;
    for (int k = 0; k < n + p->rows; k++)
        if (p->lower[k] > p->upper[k] || p->lower[k] == INFINITY || p->upper[k] == -INFINITY)
            return failure_new(
                WALRAS_INFEASIBLE, "%s has the bounds %g and %g, which no value meets",
                (k < n ? smooth_variable_label(p, k) : smooth_row_label(p, k - n)).text,
                p->lower[k], p->upper[k]);
    return NULL;
}

static smooth_label label(const smooth_program *p, const char *kind, int number, int index)
{
    smooth_label made;
    if (p->names.of)
        snprintf(made.text, sizeof made.text, "%s %s", kind, p->names.of(p->names.context, index));
    else
        snprintf(made.text, sizeof made.text, "%s %d", kind, number);
    return made;
}

smooth_label smooth_variable_label(const smooth_program *p, int variable)
{
    return label(p, "variable", variable, variable);
}

smooth_label smooth_row_label(const smooth_program *p, int row)
{
    if (row < 0)
        return row == OBJECTIVE_ROW ? (smooth_label){"the objective"} : (smooth_label){"the model"};
    return label(p, "constraint", row, p->variables + row);
}
