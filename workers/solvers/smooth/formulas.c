#include "workers/solvers/smooth/formulas.h"

#include <limits.h>
#include <math.h>

/* `place` goes by the entries of all terms. Returns NaN if a slope is not finite. */
static double add_term(formulas *f, const curved_term *one, const double *x, const int *place,
                       double *slopes)
{
    const term_list *all = f->terms;
    const int *first = all->first.at + one->first_input;
    tape_load(&f->tape, one, x);
    double value = tape_value(&f->tape, one), check = value;
    tape_gradient(&f->tape, one);
    for (int k = 0; k < one->inputs; k++) {
        double slope = one->weight * f->tape.adjoint[k];
        for (int e = first[k]; e < first[k + 1]; e++) {
            /* A root may be infinitely steep in a variable that is fixed at 0. */
            int j = all->variable.at[e];
            if (!isfinite(slope) && f->program.lower[j] == f->program.upper[j])
                continue;
            slopes[place[e]] += slope * all->coefficient.at[e];
            check += slope;
        }
    }
    return isfinite(check) ? one->weight * value : NAN;
}

/* A panel without a value is taken again term by term. */
static int add_terms(void *context, smooth_point *at)
{
    formulas *f = context;
    const term_list *all = f->terms;
    size_t next = 0;
    for (int k = 0; k < terms_count(all);) {
        const panel *run = next < f->panels.count && f->panels.at[next].first_term == k
                               ? &f->panels.at[next++]
                               : NULL;
        int row = run ? run->row : all->all.at[k].row;
        bool in_row = row != OBJECTIVE_ROW;
        double *slopes = in_row ? at->jacobian : at->gradient;
        double value = run ? panel_add(run, at->x, slopes) : NAN;
        if (run && !isnan(value))
            k += run->terms;
        else
            value =
                add_term(f, &all->all.at[k++], at->x, in_row ? f->place : all->variable.at, slopes);
        if (isnan(value))
            return row;
        *(in_row ? &at->row[row] : &at->objective) += value;
    }
    return NO_ROW;
}

static void differentiate_twice(formulas *f, const curved_term *one, const double *x)
{
    tape_load(&f->tape, one, x);
    tape_value(&f->tape, one);
    tape_gradient(&f->tape, one);
    tape_hessian(&f->tape, one);
}

/* A term's Hessian has an entry for each pair e >= g of the entries of its inputs. */
static void spread_hessian(const formulas *f, const curved_term *one, double weight, double *values)
{
    const int *first = f->terms->first.at + one->first_input, *variable = f->terms->variable.at;
    const double *coefficient = f->terms->coefficient.at;
    for (int k = 0; k < one->inputs; k++)
        for (int e = first[k]; e < first[k + 1]; e++) {
            const double *by_input = f->tape.hessian + (size_t)k * (size_t)one->inputs;
            double own = weight * coefficient[e];
            for (int l = 0; l < k; l++)
                for (int g = first[l]; g < first[l + 1]; g++)
                    *values++ +=
                        (variable[g] == variable[e] ? 2 : 1) * own * by_input[l] * coefficient[g];
            own *= by_input[k];
            for (int g = first[k]; g <= e; g++)
                *values++ += own * coefficient[g];
        }
}

static void hessian_of_terms(void *context, const double *x, double weight, const double *y,
                             double *values)
{
    formulas *f = context;
    ZERO(values, f->program.hessian_count);
    for (int k = 0; k < terms_count(f->terms); k++) {
        const curved_term *one = &f->terms->all.at[k];
        double own = one->weight * (one->row == OBJECTIVE_ROW ? weight : y[one->row]);
        if (own == 0)
            continue;
        differentiate_twice(f, one, x);
        spread_hessian(f, one, own, values + f->hessian_first[k]);
    }
}

/* A variable may be in several inputs of a term. */
static void add_own_curving(const formulas *f, const curved_term *one, double weight,
                            double *diagonal)
{
    const term_list *all = f->terms;
    const int *first = all->first.at + one->first_input, *variable = all->variable.at;
    const double *coefficient = all->coefficient.at;
    for (int a = 0; a < one->inputs; a++) {
        for (int e = first[a]; e < first[a + 1]; e++)
            f->in_input[variable[e]] += coefficient[e];
        for (int b = 0; b < one->inputs; b++)
            for (int e = first[b]; e < first[b + 1]; e++)
                if (f->in_input[variable[e]] != 0)
                    diagonal[variable[e]] += weight * f->tape.hessian[a * one->inputs + b] *
                                             f->in_input[variable[e]] * coefficient[e];
        for (int e = first[a]; e < first[a + 1]; e++)
            f->in_input[variable[e]] = 0;
    }
}

static void diagonal_of_terms(void *context, const double *x, double weight, const double *y,
                              double *diagonal)
{
    formulas *f = context;
    for (int k = 0; k < terms_count(f->terms); k++) {
        const curved_term *one = &f->terms->all.at[k];
        double own = one->weight * (one->row == OBJECTIVE_ROW ? weight : y[one->row]);
        if (own == 0)
            continue;
        differentiate_twice(f, one, x);
        add_own_curving(f, one, own, diagonal);
    }
}

/* Cholesky's method on sign h, with `noise` added to the diagonal. Overwrites h. */
static bool semidefinite(double *h, size_t n, double sign, double noise)
{
    for (size_t k = 0; k < n; k++) {
        double pivot = h[k * n + k] + sign * noise;
        if (sign * pivot < 0)
            return false;
        for (size_t i = k + 1; i < n && pivot != 0; i++)
            for (size_t j = i; j < n; j++)
                h[i * n + j] -= h[k * n + i] / pivot * h[k * n + j];
    }
    return true;
}

static bool each_term_convex(void *context, const double *x, const double *bend)
{
    static const double ROUNDING = 1e-10;
    formulas *f = context;
    for (int k = 0; k < terms_count(f->terms); k++) {
        const curved_term *one = &f->terms->all.at[k];
        double own = one->weight * (one->row == OBJECTIVE_ROW ? 1 : bend[one->row]), size = 0;
        if (own == 0)
            continue;
        differentiate_twice(f, one, x);
        size_t n = (size_t)one->inputs;
        for (size_t e = 0; e < n * n; e++)
            size += fabs(f->tape.hessian[e]);
        /* Second derivatives that cancel are as large as the first ones squared, over the value. */
        for (size_t i = 0; i < n && one->steps > 1; i++)
            size += f->tape.adjoint[i] * f->tape.adjoint[i] /
                    (1 + fabs(f->tape.value[one->inputs + one->steps - 1]));
        if (isfinite(size) && !semidefinite(f->tape.hessian, n, copysign(1, own), ROUNDING * size))
            return false;
    }
    return true;
}

/* Leaves the entries of row i from first[i] on, with room after them for those of its terms. */
static void sort_by_rows(formulas *f, const linear_program *linear, int *filled)
{
    smooth_program *p = &f->program;
    for (size_t e = 0; e < linear->entries.count; e++)
        p->first[linear->entries.at[e].row + 1]++;
    for (int k = 0; k < terms_count(f->terms); k++) {
        const curved_term *one = &f->terms->all.at[k];
        if (one->row != OBJECTIVE_ROW)
            p->first[one->row + 1] +=
                term_end_entry(f->terms, one) - term_first_entry(f->terms, one);
    }
    for (int i = 0; i < p->rows; i++) {
        p->first[i + 1] += p->first[i];
        filled[i] = p->first[i];
    }
    for (size_t e = 0; e < linear->entries.count; e++) {
        const linear_entry *entry = &linear->entries.at[e];
        p->column[filled[entry->row]] = entry->column;
        p->linear[filled[entry->row]++] = entry->value;
    }
}

static failure *lay_out_jacobian(formulas *f, const linear_program *linear)
{
    smooth_program *p = &f->program;
    const term_list *all = f->terms;
    int *filled = NULL, *after = NULL, count = 0, k = 0; /* after[j]: 1 + the last place of j */
    NEW(&f->memory, filled, p->rows);
    NEW(&f->memory, after, p->variables);
    sort_by_rows(f, linear, filled);
    for (int i = 0; i < p->rows; i++) {
        int from = p->first[i];
        for (p->first[i] = count; from < filled[i]; from++) {
            p->column[count] = p->column[from];
            p->linear[count] = p->linear[from];
            after[p->column[from]] = ++count;
        }
        for (; k < terms_count(all) && all->all.at[k].row <= i; k++) {
            const curved_term *one = &all->all.at[k];
            p->curved[i] = one->row == i;
            for (int e = term_first_entry(all, one); one->row == i && e < term_end_entry(all, one);
                 e++) {
                int j = all->variable.at[e];
                if (after[j] <= p->first[i]) {
                    p->column[count] = j;
                    p->linear[count] = 0;
                    after[j] = ++count;
                }
                f->place[e] = after[j] - 1;
            }
        }
    }
    p->first[p->rows] = count;
    return NULL;
}

failure *formulas_create(formulas *f, const linear_program *linear, const term_list *curved)
{
    smooth_program *p = &f->program;
    int n = program_columns(linear);
    *f = (formulas){.terms = curved};
    TRY(smooth_create(p, &f->memory, n, program_rows(linear),
                      (int)(linear->entries.count + curved->variable.count)));
    for (int j = 0; j < n; j++) {
        p->lower[j] = linear->columns.at[j].lower;
        p->upper[j] = linear->columns.at[j].upper;
        p->cost[j] = linear->columns.at[j].cost;
        p->start[j] = NAN;
    }
    for (int i = 0; i < p->rows; i++) {
        p->lower[n + i] = linear->rows.at[i].lower;
        p->upper[n + i] = linear->rows.at[i].upper;
    }
    NEW(&f->memory, f->place, curved->variable.count);
    TRY(lay_out_jacobian(f, linear));
    TRY(panels_find(&f->panels, &f->memory, curved, f->place));
    TRY(tape_create(&f->tape, &f->memory, curved));
    if (terms_count(curved)) {
        p->add_curved = add_terms;
        NEW(&f->memory, f->in_input, n);
        p->hessian_diagonal = diagonal_of_terms;
        p->plainly_convex = each_term_convex;
        p->context = f;
    }
    return tape_allow_hessians(&f->tape, &f->memory);
}

/* Terms in a run on the same variables share their entries. */
failure *formulas_allow_hessian(formulas *f)
{
    smooth_program *p = &f->program;
    const term_list *all = f->terms;
    if (p->hessian || !terms_count(all))
        return NULL;
    int64_t count = 0;
    NEW(&f->memory, f->hessian_first, terms_count(all));
    for (int k = 0; k < terms_count(all); k++) {
        int64_t entries =
            term_end_entry(all, &all->all.at[k]) - term_first_entry(all, &all->all.at[k]);
        bool shares = term_like_the_last(all, k);
        f->hessian_first[k] = shares ? f->hessian_first[k - 1] : (int)count;
        count += shares ? 0 : entries * (entries + 1) / 2;
        if (count > INT_MAX / 2)
            return failure_new(WALRAS_NO_MEMORY, "the Hessian has too many entries, at %s",
                               smooth_row_label(p, all->all.at[k].row).text);
    }
    NEW(&f->memory, p->hessian_row, count);
    NEW(&f->memory, p->hessian_column, count);
    for (int k = 0; k < terms_count(all); k++) {
        int first = term_first_entry(all, &all->all.at[k]);
        if (f->hessian_first[k] < p->hessian_count)
            continue;
        for (int e = first; e < term_end_entry(all, &all->all.at[k]); e++)
            for (int g = first; g <= e; g++) {
                p->hessian_row[p->hessian_count] = all->variable.at[e];
                p->hessian_column[p->hessian_count++] = all->variable.at[g];
            }
    }
    p->hessian = hessian_of_terms;
    return NULL;
}

void formulas_free(formulas *f)
{
    free(f->panels.at);
    arena_free(&f->memory);
}
