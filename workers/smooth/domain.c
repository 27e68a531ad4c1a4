#include "workers/smooth/domain.h"

#include "common/random.h"

#include <math.h>

enum { RANDOM_TRIES = 40 };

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

/* The given start as it is if that is inside; then with ones for what is not given; then ones;
 * then random points of ever more varied size. */
static double candidate(int attempt, double given, double lower, double upper,
                        random_stream *random)
{
    if (attempt < 2 && given > lower && given < upper)
        return inside(given, lower, upper, attempt ? 1e-6 : GIVEN_MARGIN);
    if (attempt < 2 && !isnan(given))
        return inside(given, lower, upper, attempt ? GIVEN_MARGIN : 1);
    if (attempt < 3)
        return inside(attempt > 0, lower, upper, 1);
    double size = pow(10, (attempt % 2 ? -1 : 1) * ((attempt - 2) / 4 % 4));
    double x = size * random_between(random, attempt < RANDOM_TRIES / 2 ? 0 : -1, 1);
    x = x < lower ? lower + fabs(x) : x > upper ? upper - fabs(x) : x;
    return inside(x, lower, upper, fmin(size, 1) / 10);
}

failure *domain_enter(const smooth_program *p, smooth_point *at)
{
    int n = p->variables, culprit = NO_ROW;
    double *box = malloc((2 * (size_t)n + 1) * sizeof *box);
    NEED(box);
    smooth_box(p, box, box + n);
    random_stream random = {3};
    for (int attempt = 0; attempt < RANDOM_TRIES; attempt++) {
        for (int j = 0; j < n; j++)
            at->x[j] = candidate(attempt, p->start[j], box[j], box[n + j], &random);
        int row = smooth_evaluate(p, at);
        culprit = attempt == 0 || row == NO_ROW ? row : culprit;
        if (row == NO_ROW)
            break;
    }
    free(box);
    if (culprit == NO_ROW)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "%s cannot be evaluated at the start, nor at %d other points; give its "
                       "variables starting values or bounds inside its domain",
                       smooth_row_label(p, culprit).text, RANDOM_TRIES - 1);
}
