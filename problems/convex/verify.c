/* Checks the tables against the model: the rows and the objective at the values, and the bound that
 * the duals give, as certificate.h derives it. An .nl model is evaluated by the AMPL Solver
 * Library. That the model is convex is taken on trust. */
#include "problems/convex/nl/nl.h"
#include "problems/convex/study.h"
#include "problems/result.h"

/* Of a sum, as a share of its terms' sizes. */
static const double ROUNDING = 1e-12;

typedef struct audit {
    model_source source;
    convex_model model;
    formulas layout; /* only its bounds and its pattern are used */
    smooth_point at;
    double *y, *stated, tolerance;
    arena memory;
} audit;

/* Leaves the objective to be minimised, and the rows without their constants. */
static failure *evaluate(audit *v)
{
    const smooth_program *p = &v->layout.program;
    const linear_model *m = &v->model.linear;
    smooth_point *at = &v->at;
    for (int j = 0; j < p->variables; j++)
        if (at->x[j] < p->lower[j] || at->x[j] > p->upper[j])
            return failure_new(WALRAS_BAD_INPUT, "%s is %.17g, outside its bounds",
                               smooth_variable_label(p, j).text, at->x[j]);
    if (!v->source.is_nl) {
        at->objective = m->constant + program_cost(&m->program, at->x);
        program_multiply(&m->program, at->x, at->row);
        COPY(at->gradient, p->cost, p->variables);
        return NULL;
    }
    TRY(nl_evaluate(&v->source, p, at));
    at->objective *= m->sense;
    for (int j = 0; j < p->variables; j++)
        at->gradient[j] *= m->sense;
    for (int i = 0; i < p->rows; i++)
        at->row[i] -= v->model.row_constant.at[i];
    return NULL;
}

static double size_of_row(const audit *v, int i)
{
    const smooth_program *p = &v->layout.program;
    double size = 0;
    for (int e = p->first[i]; e < p->first[i + 1]; e++)
        size += fabs(v->at.jacobian[e] * v->at.x[p->column[e]]);
    return size;
}

static failure *check_rows(const audit *v, json_t *findings)
{
    const smooth_program *p = &v->layout.program;
    double worst = 0;
    for (int i = 0, k = p->variables; i < p->rows; i++, k++) {
        double value = v->at.row[i], nearest = fmin(fmax(value, p->lower[k]), p->upper[k]);
        double constant = v->source.is_nl ? v->model.row_constant.at[i] : 0,
               size = size_of_row(v, i);
        double noise = ROUNDING * (1 + size + fabs(value) + fabs(constant));
        if (!(fabs(value - nearest) <=
              noise + v->tolerance * fmax(fmax(1, fabs(nearest)), SHARE_OF_TERMS * size)))
            return failure_new(WALRAS_BAD_INPUT, "%s is violated by %g",
                               smooth_row_label(p, i).text, fabs(value - nearest));
        if (!(fabs(value + constant - v->stated[i]) <= 1e3 * noise))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s has the value %.17g in its table, but the variables give %.17g",
                               smooth_row_label(p, i).text, v->stated[i], value + constant);
        worst = fmax(worst, fabs(value - nearest));
    }
    summary_set(findings, "feasibility_error", worst);
    return NULL;
}

static failure *find_bound(audit *v, double *bound, double *noise)
{
    const smooth_program *p = &v->layout.program;
    const smooth_point *at = &v->at;
    long double sum = at->objective, *reduced = NULL;
    double *size = NULL;
    NEW(&v->memory, reduced, p->variables);
    NEW(&v->memory, size, p->variables);
    for (int i = 0, k = p->variables; i < p->rows; i++, k++) {
        if (v->y[i] != 0)
            sum += v->y[i] * ((long double)at->row[i] - (v->y[i] > 0 ? p->upper[k] : p->lower[k]));
        *noise += ROUNDING * fabs(v->y[i]) * (size_of_row(v, i) + fabs(at->row[i]));
        for (int e = p->first[i]; e < p->first[i + 1]; e++) {
            reduced[p->column[e]] += (long double)v->y[i] * at->jacobian[e];
            size[p->column[e]] += fabs(v->y[i] * at->jacobian[e]);
        }
    }
    for (int j = 0; j < p->variables; j++) {
        double r = (double)(reduced[j] + at->gradient[j]), near = 1 + fabs(at->x[j]);
        double room = r > 0 ? at->x[j] - p->lower[j] : p->upper[j] - at->x[j];
        double doubt = ROUNDING * (size[j] + fabs(at->gradient[j]));
        if (fabs(r) <= doubt || (room > VERY_FAR * near &&
                                 fabs(r) <= doubt + v->tolerance * fmax(1, fabs(at->gradient[j]))))
            room = fmin(room, near);
        sum -= fabs(r) * room;
        *noise += isfinite(room) ? doubt * room : 0;
    }
    *bound = (double)sum;
    return NULL;
}

static failure *check_bound(audit *v, const stored_result *result, double noise, json_t *findings)
{
    double sense = v->model.linear.sense, bound = 0;
    const char *key = sense > 0 ? "lower_bound" : "upper_bound";
    double stated = sense * summary_number(result->summary, key);
    if (isnan(stated))
        return NULL;
    if (record_count(&result->solution, "touching")) {
        RECORD_GET(&result->solution, "touching", v->at.x, v->layout.program.variables);
        TRY(evaluate(v));
    }
    TRY(find_bound(v, &bound, &noise));
    summary_set(findings, key, sense * bound);
    return stated <= bound + noise ? NULL : result_confirm(result, key, sense * bound, 0);
}

static failure *check(job *j, const stored_result *result, audit *v, json_t *findings)
{
    const smooth_program *p = &v->layout.program;
    TRY(model_source_open(j, &v->source));
    TRY(convex_model_read(&v->model, j, &v->source));
    TRY(convex_model_formulas(&v->model, &v->layout));
    TRY(smooth_point_create(&v->at, &v->memory, p));
    NEW(&v->memory, v->y, p->rows);
    NEW(&v->memory, v->stated, p->rows);
    v->tolerance = convex_tolerance(&j->options, &v->model);
    TRY(table_read(result->folder, convex_table_of(&v->model, TABLE_DECISIONS), v->at.x));
    TRY(table_read(result->folder, convex_table_of(&v->model, TABLE_ROWS), v->stated));
    TRY(table_read(result->folder, convex_table_of(&v->model, TABLE_PRICES), v->y));
    double sense = v->model.linear.sense;
    for (int i = 0; i < p->rows; i++)
        v->y[i] *= -sense;

    TRY(evaluate(v));
    double objective = sense * v->at.objective, size = 1 + fabs(objective) + fabs(p->constant);
    for (int k = 0; k < p->variables; k++)
        size += fabs(v->at.gradient[k] * v->at.x[k]);
    summary_set(findings, "objective", objective);
    TRY(check_rows(v, findings));
    TRY(result_confirm(result, "objective", objective, 100 * ROUNDING * size));
    TRY(result_confirm(result, sense > 0 ? "upper_bound" : "lower_bound", objective,
                       100 * ROUNDING * size));
    return check_bound(v, result, 100 * ROUNDING * size, findings);
}

failure *convex_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {0};
    failure *failed = check(j, result, &v, findings);
    scanner_close(&v.source.text);
    formulas_free(&v.layout);
    convex_model_free(&v.model);
    arena_free(&v.memory);
    return failed;
}
