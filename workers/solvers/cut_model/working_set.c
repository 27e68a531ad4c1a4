#include "workers/solvers/cut_model/working_set.h"

/* Up to this many rows, solving the whole LP is as quick. */
enum { FEW_ROWS = 1000 };
/* A row may be violated by this much, which is what Clp allows the rows that it has. */
static const double VIOLATION = 1e-8;

static failure *take(working_set *w, const linear_program *p, int row)
{
    w->place.at[row] = program_rows(&w->program);
    return program_add_row(&w->program, p->rows.at[row].lower, p->rows.at[row].upper);
}

static failure *take_the_rest(working_set *w, const linear_program *p)
{
    for (int i = 0; i < program_rows(p); i++)
        if (w->place.at[i] < 0)
            TRY(take(w, p, i));
    return NULL;
}

static failure *take_the_worst(working_set *w, const linear_program *p)
{
    for (size_t f = 0; f < w->worst.count; f++)
        if (w->worst.at[f] >= 0)
            TRY(take(w, p, w->worst.at[f]));
    return NULL;
}

/* Takes the rows without a family, and the last of each. */
static failure *begin(working_set *w, const linear_program *p, const int *family, int families)
{
    program_clear(&w->program);
    w->basis.count = 0;
    RESIZE(w->place, p->rows.count);
    RESIZE(w->activity, p->rows.count);
    RESIZE(w->worst, families);
    for (int j = 0; j < program_columns(p); j++)
        TRY(program_add_column(&w->program, p->columns.at[j]));
    for (int f = 0; f < families; f++)
        w->worst.at[f] = -1;
    for (int i = 0; i < program_rows(p); i++) {
        w->place.at[i] = -1;
        if (family[i] < 0 || program_rows(p) <= FEW_ROWS)
            TRY(take(w, p, i));
        else
            w->worst.at[family[i]] = i;
    }
    return take_the_worst(w, p);
}

static void find_the_worst(working_set *w, const linear_program *p, const int *family,
                           const double *x)
{
    double *slack = w->activity.at;
    program_multiply(p, x, slack);
    for (size_t f = 0; f < w->worst.count; f++)
        w->worst.at[f] = -1;
    for (int i = 0; i < program_rows(p); i++) {
        if (w->place.at[i] >= 0)
            continue;
        int *worst = &w->worst.at[family[i]];
        slack[i] -= p->rows.at[i].lower;
        if (slack[i] < (*worst < 0 ? -VIOLATION : slack[*worst]))
            *worst = i;
    }
}

static failure *solve_with_new_rows(working_set *w, linear_solver *s, const linear_program *p,
                                    int first_new, linear_answer *out)
{
    for (size_t e = 0; e < p->entries.count; e++) {
        linear_entry entry = p->entries.at[e];
        if (w->place.at[entry.row] >= first_new)
            TRY(program_add_entry(&w->program, w->place.at[entry.row], entry.column, entry.value));
    }
    TRY(linear_load(s, &w->program));
    return linear_solve(s, &w->program, &w->basis, out);
}

failure *working_set_solve(working_set *w, linear_solver *s, const linear_program *p,
                           const int *family, int families, linear_answer *out)
{
    TRY(begin(w, p, family, families));
    int solved_rows = 0;
    do {
        TRY(solve_with_new_rows(w, s, p, solved_rows, out));
        solved_rows = program_rows(&w->program);
        if (out->status == LINEAR_OPTIMAL) {
            find_the_worst(w, p, family, out->x);
            TRY(take_the_worst(w, p));
        } else if (out->status == LINEAR_UNBOUNDED) {
            w->basis.count = 0;
            TRY(take_the_rest(w, p));
        }
    } while (solved_rows < program_rows(&w->program));

    if (out->status == LINEAR_OPTIMAL) {
        for (int i = 0; i < program_rows(p); i++)
            w->activity.at[i] = w->place.at[i] < 0 ? 0 : out->price[w->place.at[i]];
        out->price = w->activity.at;
    }
    return NULL;
}

void working_set_free(working_set *w)
{
    program_free(&w->program);
    free(w->basis.at);
    free(w->place.at);
    free(w->worst.at);
    free(w->activity.at);
}
