#include "workers/solvers/cut_model/reoptimiser.h"

#include "workers/solvers/linear/incumbent.h"

/* A search with more leaves than this gains more from Cbc's cuts than from reoptimisation. */
enum { MOST_LEAVES = 5000 };

static size_t leaf_size(const reoptimiser *f)
{
    return 1 + 2 * (size_t)f->width;
}

static double *best_leaf(const reoptimiser *f)
{
    double *best = f->leaves.at;
    for (size_t at = 0; at < f->leaves.count; at += leaf_size(f))
        best = f->leaves.at[at] <= *best ? f->leaves.at + at : best;
    return best;
}

static failure *add_leaf(reoptimiser *f, const linear_program *p, double bound)
{
    APPEND(f->leaves, bound);
    for (int j = 0; j < f->width; j++) {
        APPEND(f->leaves, p->columns.at[j].lower);
        APPEND(f->leaves, p->columns.at[j].upper);
    }
    return NULL;
}

/* Gives the program the column bounds of the best leaf, and returns that leaf's bound on the
 * cost. */
static double take_leaf(reoptimiser *f, linear_program *p)
{
    double *leaf = best_leaf(f), bound = *leaf;
    for (int j = 0; j < f->width; j++) {
        p->columns.at[j].lower = leaf[1 + 2 * j];
        p->columns.at[j].upper = leaf[2 + 2 * j];
    }
    f->leaves.count -= leaf_size(f);
    memmove(leaf, f->leaves.at + f->leaves.count, leaf_size(f) * sizeof *leaf);
    return bound;
}

/* Returns -1 if all integer columns have whole values. */
static int most_fractional(const linear_program *p, const double *x)
{
    int chosen = -1;
    double most = INTEGRALITY_TOLERANCE;
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        double value = fmin(fmax(x[j], c.lower), c.upper), apart = fabs(value - round(value));
        if (c.integer && apart > most) {
            most = apart;
            chosen = j;
        }
    }
    return chosen;
}

static failure *split(reoptimiser *f, linear_program *p, int j, double x, double bound)
{
    linear_column *column = &p->columns.at[j], whole = *column;
    column->upper = floor(x);
    TRY(add_leaf(f, p, bound));
    *column = whole;
    column->lower = ceil(x);
    return add_leaf(f, p, bound);
}

static failure *search(reoptimiser *f, linear_solver *s, linear_program *p, linear_answer *out)
{
    *out = (linear_answer){LINEAR_INFEASIBLE, .value = INFINITY, .bound = INFINITY};
    while (f->leaves.count) {
        linear_answer relaxed;
        double bound = take_leaf(f, p);
        TRY(linear_solve(s, p, NULL, &relaxed));
        if (relaxed.status == LINEAR_INFEASIBLE)
            continue;
        f->given_up = !relaxed.x || f->leaves.count > MOST_LEAVES * leaf_size(f);
        if (f->given_up)
            return NULL;
        bound = fmax(bound, relaxed.bound);
        int j = most_fractional(p, relaxed.x);
        TRY(j < 0 ? add_leaf(f, p, bound) : split(f, p, j, relaxed.x[j], bound));
        if (j < 0 && bound <= *best_leaf(f)) {
            *out = (linear_answer){LINEAR_OPTIMAL, .bound = bound};
            return incumbent_store(&s->best, p, relaxed.x, out);
        }
    }
    return NULL;
}

failure *reoptimiser_solve(reoptimiser *f, linear_solver *s, const linear_program *p, int width,
                           linear_answer *out)
{
    if (!f->width) {
        f->width = width;
        TRY(add_leaf(f, p, -INFINITY));
    }
    if (!f->given_up) {
        linear_program narrowed = {0};
        failure *failed = program_copy(&narrowed, p);
        failed = failed ? failed : search(f, s, &narrowed, out);
        program_free(&narrowed);
        TRY(failed);
    }
    return f->given_up ? linear_solve_integer(s, p, NO_INTEGER_LIMITS, out) : NULL;
}

void reoptimiser_free(reoptimiser *f)
{
    free(f->leaves.at);
}
