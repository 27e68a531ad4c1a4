/* The reduced Newton system is quasi-definite, so it can be factored in any order. The factors are
 * accurate when a row comes after its variables, as in the normal equations, so ordinary variables
 * are eliminated early. Those that would fill the factors are eliminated late, with the rows.
 *
 * Each regularisation is a share of the pivot that it protects, so it does not depend on units. */
#include "workers/solvers/interior/newton.h"

/* A variable in more rows than this is eliminated late. */
enum { MOST_ROWS_OF_EARLY = 4 };

/* A row is regularised by these shares of what its early and its late variables add to its pivot. A
 * variable is regularised by CURVED_SHARE of its own pivot. */
static const double EARLY_SHARE = 1e-15, LATE_SHARE = 1e-13, CURVED_SHARE = 1e-13;
/* The share of its size by which a row gives way when its multiplier doubles. */
static const double DUAL_REGULARISATION = 1e-11;
static const double MOST_REGULARISATION = 1e10;

static void choose_stages(interior *s)
{
    const smooth_program *p = s->program;
    int *stage = s->newton.stage;
    for (int e = 0; e < p->first[s->m]; e++)
        stage[p->column[e]]++;
    for (int k = 0; k < s->n + s->m; k++)
        stage[k] = k >= s->n || stage[k] > MOST_ROWS_OF_EARLY;
    for (int e = 0; e < p->hessian_count; e++)
        if (p->hessian_row[e] != p->hessian_column[e])
            stage[p->hessian_row[e]] = stage[p->hessian_column[e]] = 1;
}

failure *newton_system_create(interior *s)
{
    const smooth_program *p = s->program;
    newton_system *k = &s->newton;
    int size = s->n + s->m, entries = p->first[s->m], *row = NULL, *column = NULL;
    double **by_index[] = {&k->barrier_diagonal, &k->diagonal, &k->scale,
                           &k->dual_residual,    &k->pull,     &k->right,
                           &k->solution,         &k->residual, &k->equation_weight};
    for (size_t i = 0; i < COUNT_OF(by_index); i++)
        NEW(&s->memory, *by_index[i], size);
    for (int round = 0; round < MOST_REFINEMENTS; round++) {
        NEW(&s->memory, k->change[round], size);
        NEW(&s->memory, k->effect[round], size);
    }
    NEW(&s->memory, k->stage, size);
    NEW(&s->memory, k->hessian, p->hessian_count);
    NEW(&s->memory, k->weight, s->m);
    NEW(&s->memory, row, entries + p->hessian_count);
    NEW(&s->memory, column, entries + p->hessian_count);
    for (int i = 0; i < s->m; i++)
        for (int e = p->first[i]; e < p->first[i + 1]; e++) {
            row[e] = s->n + i;
            column[e] = p->column[e];
        }
    for (int e = 0; e < p->hessian_count; e++) {
        row[entries + e] = p->hessian_row[e];
        column[entries + e] = p->hessian_column[e];
    }
    choose_stages(s);
    return factor_analyse(
        &k->factor, &s->memory,
        (sparse_pattern){size, entries + p->hessian_count, row, column, k->stage});
}

static void add_hessian(interior *s)
{
    const smooth_program *p = s->program;
    newton_system *k = &s->newton;
    /* An equality's multiplier may have the wrong sign on the way. */
    for (int i = 0; i < s->m; i++)
        k->weight[i] = fabs(s->now.y[i]) * s->curvature.bend[i];
    p->hessian(p->context, s->now.v, 1, k->weight, k->hessian);
    const int *place = k->factor.place + p->first[s->m];
    for (int e = 0; e < p->hessian_count; e++) {
        if (s->fixed[p->hessian_row[e]] || s->fixed[p->hessian_column[e]] ||
            !isfinite(k->hessian[e]))
            k->hessian[e] = 0;
        k->factor.value[place[e]] += k->hessian[e];
    }
}

/* Where the rows leave no interior, rounding makes them conflict, and the multipliers grow without
 * end. So on a linear program's retry, a row gives way a little as its multiplier moves. */
static double dual_regularisation(const interior *s, int i)
{
    const smooth_program *p = s->program;
    if (p->add_curved || s->progress.retries == 0 || p->first[i] == p->first[i + 1])
        return 0;
    double unit = s->typical[s->n + i];
    return DUAL_REGULARISATION * (unit + fabs(s->now.v[s->n + i])) /
           (fabs(s->now.y[i]) + (1 + fabs(s->at.objective)) / unit);
}

static void assemble(interior *s, bool curved)
{
    const smooth_program *p = s->program;
    newton_system *k = &s->newton;
    sparse_symmetric *f = &k->factor;
    sparse_symmetric_clear(f);
    if (curved && p->hessian)
        add_hessian(s);
    for (int j = 0; j < s->n; j++)
        k->diagonal[j] = s->fixed[j] ? 1 : f->value[f->diagonal[j]] + k->barrier_diagonal[j];
    for (int i = 0; i < s->m; i++) {
        bool idle = row_is_idle(s, i);
        k->diagonal[s->n + i] = idle                 ? -1
                                : s->fixed[s->n + i] ? 0
                                                     : -1 / k->barrier_diagonal[s->n + i];
        if (curved && !idle)
            k->diagonal[s->n + i] -= dual_regularisation(s, i);
        for (int e = p->first[i]; e < p->first[i + 1] && !idle; e++)
            f->value[f->place[e]] = s->fixed[p->column[e]] ? 0 : s->at.jacobian[e];
    }
}

static void regularise(interior *s)
{
    const smooth_program *p = s->program;
    newton_system *k = &s->newton;
    sparse_symmetric *f = &k->factor;
    double more = s->progress.regularisation;
    for (int j = 0; j < s->n; j++) {
        f->value[f->diagonal[j]] = k->diagonal[j] * (1 + more * CURVED_SHARE);
        k->scale[j] = 1 / fabs(k->diagonal[j]);
    }
    for (int i = 0; i < s->m; i++) {
        double by_stage[2] = {0, 0}, own = k->diagonal[s->n + i];
        for (int e = p->first[i]; e < p->first[i + 1]; e++) {
            double entry = f->value[f->place[e]];
            by_stage[k->stage[p->column[e]]] += entry * entry * k->scale[p->column[e]];
        }
        double pivot = by_stage[0] + by_stage[1] - own;
        own -= more * (EARLY_SHARE * by_stage[0] + LATE_SHARE * by_stage[1]);
        if (pivot == 0) /* an equality without variables */
            own = k->diagonal[s->n + i] = -1;
        f->value[f->diagonal[s->n + i]] = own;
        k->scale[s->n + i] = pivot > 0 ? 1 / pivot : 0;
    }
}

failure *newton_system_factor(interior *s, bool curved)
{
    newton_system *k = &s->newton;
    sparse_symmetric *f = &k->factor;
    double *more = &s->progress.regularisation;
    assemble(s, curved);
    *more = fmax(*more / 3, 1);
    for (bool checked = !curved;; checked = true) {
        regularise(s);
        if (factor_compute(f, s->n) < 0)
            break;
        if (!checked)
            TRY(curvature_check(&s->curvature, s->now.v));
        if ((*more *= 30) > MOST_REGULARISATION)
            return failure_new(WALRAS_STALLED, "the Newton system has no factors");
    }
    for (int i = 0; i < s->n + s->m; i++)
        f->value[f->diagonal[i]] = k->diagonal[i];
    return NULL;
}

void newton_system_solve(interior *s)
{
    COPY(s->newton.solution, s->newton.right, s->n + s->m);
    factor_solve(&s->newton.factor, s->newton.solution);
}
