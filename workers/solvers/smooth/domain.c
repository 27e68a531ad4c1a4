#include "workers/solvers/smooth/domain.h"

#include "common/base/random.h"

#include <math.h>

enum { RANDOM_TRIES = 40, SMALLER_SCALES = 4 };

/* Slopes of this size on average need no better start. */
static const double GENTLE = 100;

/* A start that is given keeps this share of the margin that one of our own does. */
static const double GIVEN_MARGIN = 0.01;

static double inside(double x, double lower, double upper, double share)
{
    double half = (upper - lower) / 2;
    if (isfinite(lower))
        x = fmax(x, lower + share * fmin(fmax(1, fabs(lower) / 10), half));
    if (isfinite(upper))
        x = fmin(x, upper - share * fmin(fmax(1, fabs(upper) / 10), half));
    return x;
}

/* The candidates are, in turn: the given start if it is inside the bounds, that start with ones for
 * what is not given, all ones, and random points of ever more varied size. The margins and ones
 * that are not given are multiplied by `scale`. */
static double candidate(int attempt, double scale, double given, double lower, double upper,
                        random_stream *random)
{
    if (attempt < 2 && given > lower && given < upper)
        return inside(given, lower, upper, attempt ? 1e-6 : GIVEN_MARGIN);
    if (attempt < 2 && !isnan(given))
        return inside(given, lower, upper, attempt ? GIVEN_MARGIN : scale);
    if (attempt < 3)
        return inside(attempt > 0 ? scale : 0, lower, upper, scale);
    double size = pow(10, (attempt % 2 ? -1 : 1) * ((attempt - 2) / 4 % 4));
    double x = size * random_between(random, attempt < RANDOM_TRIES / 2 ? 0 : -1, 1);
    x = x < lower ? lower + fabs(x) : x > upper ? upper - fabs(x) : x;
    return inside(x, lower, upper, fmin(size, 1) / 10);
}

typedef struct entry {
    const smooth_program *program;
    const double *start, *box;
    smooth_point *at;
    random_stream random;
    int culprit;
} entry;

/* Returns how steep the functions are at the candidate; infinite where they have no value. */
static double try_candidate(entry *e, int attempt, double scale)
{
    const smooth_program *p = e->program;
    for (int j = 0; j < p->variables; j++)
        e->at->x[j] =
            candidate(attempt, scale, e->start[j], e->box[j], e->box[p->variables + j], &e->random);
    int row = smooth_evaluate(p, e->at);
    e->culprit = e->culprit == NO_ROW ? row : e->culprit;
    double steepness = 0;
    for (int j = 0; j < p->variables; j++)
        steepness += fabs(e->at->gradient[j]);
    for (int k = 0; k < p->first[p->rows]; k++)
        steepness += fabs(e->at->jacobian[k]);
    return row == NO_ROW ? steepness : INFINITY;
}

/* A variable whose natural size is small can make an exponential enormous at 1. */
static bool try_scales(entry *e, int attempt)
{
    double best = 1, least = try_candidate(e, attempt, 1);
    if (attempt >= 3 || !e->program->add_curved ||
        least < GENTLE * (e->program->variables + e->program->rows))
        return isfinite(least);
    for (int power = 1; power <= SMALLER_SCALES; power++) {
        double scale = pow(10, -power), steepness = try_candidate(e, attempt, scale);
        best = steepness < least ? scale : best;
        least = fmin(steepness, least);
    }
    return isfinite(try_candidate(e, attempt, best));
}

failure *domain_enter(const smooth_program *p, const double *start, smooth_point *at)
{
    double *box = malloc((2 * (size_t)p->variables + 1) * sizeof *box);
    NEED(box);
    smooth_box(p, box, box + p->variables);
    entry e = {p, start, box, at, {3}, NO_ROW};
    int attempt = 0;
    while (attempt < RANDOM_TRIES && !try_scales(&e, attempt))
        attempt++;
    free(box);
    if (attempt < RANDOM_TRIES)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "%s cannot be evaluated at the start, nor at %d other points; give its "
                       "variables starting values or bounds inside its domain",
                       smooth_row_label(p, e.culprit == NO_ROW ? UNKNOWN_ROW : e.culprit).text,
                       RANDOM_TRIES - 1);
}
