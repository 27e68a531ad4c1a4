#include "workers/solvers/smooth/curvature.h"

#include "common/base/random.h"

#include <math.h>

/* Rows of one colour share no curved variable, so one Hessian tests them all and none hides
 * another. The last colour takes the rest. */
enum { COLOURS = 8 };

/* Negative curvature counts beyond this share of the entries around it, and this size. */
static const double RELATIVE_NOISE = 1e-8, ABSOLUTE_NOISE = 1e-12;
/* Second derivatives that cancel, as in a homogeneous function, are of the size of the slope over
 * x. This share of that counts among the entries, with x no smaller than the second. */
static const double SHARE_OF_SLOPE = 1e-3, LEAST_X = 1e-12;

/* A random point within reach (1 + |x_j|) of x, or anywhere between finite bounds. */
static void draw_probe(curvature *c, const double *x, double reach, random_stream *random)
{
    for (int j = 0; j < c->program->variables; j++) {
        double lower = c->lower[j], upper = c->upper[j], radius = reach * (1 + fabs(x[j]));
        if (reach < 1 || isinf(upper - lower)) {
            double centre = fmin(fmax(x[j], lower), upper);
            lower = fmax(lower, centre - radius);
            upper = fmin(upper, centre + radius);
        }
        c->probe.x[j] = random_between(random, lower, upper);
    }
}

/* A convex function's slope rises along any line. */
static void find_bends(curvature *c, const smooth_point *at)
{
    const smooth_program *p = c->program;
    int n = p->variables;
    random_stream random = {1};
    bool open = false;
    for (int i = 0; i < p->rows; i++) {
        c->bend[i] = p->curved[i] ? isfinite(p->upper[n + i]) - isfinite(p->lower[n + i]) : 0;
        open |= p->curved[i] && c->bend[i] == 0;
    }
    for (int tries = 1; open && tries <= 8; tries++) {
        draw_probe(c, at->x, pow(0.1, tries), &random);
        open = smooth_evaluate(p, &c->probe) != NO_ROW;
    }
    for (int i = 0; i < p->rows; i++) {
        if (!p->curved[i] || !isfinite(p->upper[n + i] - p->lower[n + i]))
            continue;
        double rise = 0;
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            rise += (c->probe.jacobian[e] - at->jacobian[e]) *
                    (c->probe.x[p->column[e]] - at->x[p->column[e]]);
        c->bend[i] = rise < 0 ? -1 : 1;
    }
}

failure *curvature_create(curvature *c, const smooth_program *p, const smooth_point *at)
{
    *c = (curvature){.program = p};
    NEW(&c->memory, c->bend, p->rows);
    if (!p->add_curved)
        return NULL;
    NEW(&c->memory, c->lower, p->variables);
    NEW(&c->memory, c->upper, p->variables);
    TRY(smooth_point_create(&c->probe, &c->memory, p));
    smooth_box(p, c->lower, c->upper);
    find_bends(c, at);
    return NULL;
}

void curvature_free(curvature *c)
{
    arena_free(&c->memory);
}

static failure *colour_rows(curvature *c)
{
    const smooth_program *p = c->program;
    unsigned *taken = NULL; /* by variable: a bit for each colour, and the next if it is curved */
    NEW(&c->memory, taken, p->variables);
    for (int e = 0; e < p->hessian_count; e++)
        taken[p->hessian_row[e]] = taken[p->hessian_column[e]] = 1U << COLOURS;
    for (int i = 0; i < p->rows; i++) {
        unsigned around = 0;
        c->colour[i] = -1;
        if (c->bend[i] == 0)
            continue;
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            around |= taken[p->column[e]];
        while (++c->colour[i] < COLOURS - 1 && around >> c->colour[i] & 1)
            ;
        for (int e = p->first[i]; e < p->first[i + 1]; e++)
            taken[p->column[e]] |= taken[p->column[e]] ? 1U << c->colour[i] : 0;
    }
    return NULL;
}

static failure *prepare(curvature *c)
{
    const smooth_program *p = c->program;
    if (c->factor.value)
        return NULL;
    if (c->allow_hessian)
        TRY(c->allow_hessian(p->context));
    NEW(&c->memory, c->weight, p->rows);
    NEW(&c->memory, c->colour, p->rows);
    NEW(&c->memory, c->size, p->variables);
    NEW(&c->memory, c->values, p->hessian_count);
    TRY(colour_rows(c));
    return factor_analyse(
        &c->factor, &c->memory,
        (sparse_pattern){p->variables, p->hessian_count, p->hessian_row, p->hessian_column, NULL});
}

static void start_sizes(curvature *c, bool of_objective)
{
    const smooth_program *p = c->program;
    for (int j = 0; j < p->variables; j++)
        c->size[j] = of_objective ? fabs(c->probe.gradient[j] - p->cost[j]) : 0;
    for (int i = 0; i < p->rows; i++)
        for (int e = p->first[i]; e < p->first[i + 1] && c->weight[i] != 0; e++)
            c->size[p->column[e]] += fabs(c->probe.jacobian[e] - p->linear[e]);
    for (int j = 0; j < p->variables; j++)
        c->size[j] *= SHARE_OF_SLOPE / fmax(fabs(c->probe.x[j]), LEAST_X);
}

/* Tests the rows of a colour from `first` up to `end`, or without any the objective. Returns a
 * variable in which they bend the wrong way, or -1. */
static int wrong_variable(curvature *c, int colour, int first, int end)
{
    const smooth_program *p = c->program;
    sparse_symmetric *f = &c->factor;
    bool any = first == end;
    for (int i = 0; i < p->rows; i++) {
        c->weight[i] = i >= first && i < end && c->colour[i] == colour ? c->bend[i] : 0;
        any |= c->weight[i] != 0;
    }
    if (!any)
        return -1;
    p->hessian(p->context, c->probe.x, first == end, c->weight, c->values);
    sparse_symmetric_clear(f);
    start_sizes(c, first == end);
    for (int e = 0; e < p->hessian_count; e++) {
        int i = p->hessian_row[e], j = p->hessian_column[e];
        if (p->lower[i] == p->upper[i] || p->lower[j] == p->upper[j] || !isfinite(c->values[e]))
            continue;
        f->value[f->place[e]] += c->values[e];
        c->size[i] += fabs(c->values[e]);
        c->size[j] += fabs(c->values[e]);
    }
    for (int j = 0; j < p->variables; j++)
        f->value[f->diagonal[j]] += RELATIVE_NOISE * c->size[j] + ABSOLUTE_NOISE;
    return factor_compute(f, p->variables);
}

static failure *report_nonconvexity(const curvature *c, int row, int variable)
{
    return failure_new(WALRAS_BAD_INPUT,
                       "the model is not convex: %s has negative curvature where %s is %.6g",
                       smooth_row_label(c->program, row).text,
                       smooth_variable_label(c->program, variable).text, c->probe.x[variable]);
}

static failure *check_probe(curvature *c)
{
    const smooth_program *p = c->program;
    if (p->plainly_convex && p->plainly_convex(p->context, c->probe.x, c->bend))
        return NULL;
    if (smooth_evaluate(p, &c->probe) != NO_ROW)
        return NULL;
    TRY(prepare(c));
    int variable = wrong_variable(c, 0, 0, 0);
    if (variable >= 0)
        return report_nonconvexity(c, OBJECTIVE_ROW, variable);
    for (int colour = 0; colour < COLOURS && p->rows > 0; colour++) {
        int first = 0, end = p->rows;
        variable = wrong_variable(c, colour, first, end);
        while (variable >= 0 && end - first > 1) {
            int middle = (first + end) / 2, found = wrong_variable(c, colour, first, middle);
            *(found >= 0 ? &end : &first) = middle;
            variable = found >= 0 ? found : wrong_variable(c, colour, middle, end);
        }
        if (variable >= 0)
            return report_nonconvexity(c, first, variable);
    }
    return NULL;
}

failure *curvature_check(curvature *c, const double *x)
{
    if (!c->program->add_curved)
        return NULL;
    COPY(c->probe.x, x, c->program->variables);
    return check_probe(c);
}

failure *curvature_probe(curvature *c, const double *x)
{
    static const double REACHES[] = {0.5, 2, 2, 8, 8, 32};
    random_stream random = {2};
    for (size_t k = 0; k < COUNT_OF(REACHES) && c->program->add_curved; k++) {
        draw_probe(c, x, REACHES[k], &random);
        TRY(check_probe(c));
    }
    return NULL;
}

failure *curvature_check_multipliers(const curvature *c, const double *y)
{
    static const double CLEARLY = 1e-6;
    int worst = -1;
    double against = CLEARLY;
    for (int i = 0; i < c->program->rows; i++)
        if (-y[i] * c->bend[i] > against) {
            against = -y[i] * c->bend[i];
            worst = i;
        }
    if (worst < 0)
        return NULL;
    return failure_new(
        WALRAS_BAD_INPUT, "the model is not convex: %s is %s, but presses on its %s bound",
        smooth_row_label(c->program, worst).text, c->bend[worst] > 0 ? "convex" : "concave",
        c->bend[worst] > 0 ? "lower" : "upper");
}
