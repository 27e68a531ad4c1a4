/* Checks the tables against the model: the rows and the objective at the values, and the bound that
 * the duals give, as evidence.h derives it. An .nl model is evaluated by the AMPL Solver
 * Library. That the model is convex is taken on trust. */
#include "problems/convex/verify.h"

#include "formats/nl/nl.h"
#include "problems/convex/io.h"
#include "problems/family/result.h"

/* The rounding error of a sum, as a share of the sizes of its terms. */
static const double ROUNDING = 1e-12;

typedef struct verifier {
    model_source source;
    convex_model model;
    formulas layout; /* only its bounds and its pattern are used */
    smooth_point at;
    prover sizes;      /* only its units are used */
    bool in_own_units; /* an older result took every unit for 1 */
    double *y, *stated, tolerance, objective_size;
    double *reduced, *terms; /* by variable: the reduced cost, and the size of its terms */
    arena memory;
} verifier;

/* From Q itself, and not from the terms that the solver was given. */
static void add_quadratic(const entry_list *q, smooth_point *at)
{
    for (size_t k = 0; k < q->count; k++) {
        linear_entry e = q->at[k];
        double half = e.row == e.column ? e.value / 2 : e.value;
        at->objective += half * at->x[e.row] * at->x[e.column];
        at->gradient[e.row] += half * at->x[e.column];
        at->gradient[e.column] += half * at->x[e.row];
    }
}

/* Leaves the objective to be minimised, and the rows without their constants. */
static failure *evaluate(verifier *v)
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
        add_quadratic(&m->quadratic, at);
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

static double size_of_row(const verifier *v, int i)
{
    const smooth_program *p = &v->layout.program;
    double size = 0;
    for (int e = p->first[i]; e < p->first[i + 1]; e++)
        size += fabs(v->at.jacobian[e] * v->at.x[p->column[e]]);
    return size;
}

static failure *check_rows(const verifier *v, const stored_result *result, json_t *findings)
{
    const smooth_program *p = &v->layout.program;
    double worst = 0, most_noise = 0;
    for (int i = 0, k = p->variables; i < p->rows; i++, k++) {
        double value = v->at.row[i], nearest = fmin(fmax(value, p->lower[k]), p->upper[k]);
        double constant = v->source.is_nl ? v->model.row_constant.at[i] : 0,
               size = size_of_row(v, i);
        double noise = ROUNDING * (p->curved[i] + size + fabs(value) + fabs(constant));
        double allowed = prover_allowance(&v->sizes, i, v->tolerance, nearest, size);
        if (!(fabs(value - nearest) <= noise + fmax(allowed, v->in_own_units ? 0 : v->tolerance)))
            return failure_new(WALRAS_BAD_INPUT, "%s is violated by %g",
                               smooth_row_label(p, i).text, fabs(value - nearest));
        if (!(fabs(value + constant - v->stated[i]) <= 1e3 * noise))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s has the value %.17g in its table, but the variables give %.17g",
                               smooth_row_label(p, i).text, v->stated[i], value + constant);
        worst = fmax(worst, fabs(value - nearest));
        most_noise = fmax(most_noise, noise);
    }
    summary_set(findings, "feasibility_error", worst);
    return result_confirm(result, "feasibility_error", worst, most_noise);
}

static void find_reduced_costs(verifier *v)
{
    for (int j = 0; j < v->layout.program.variables; j++) {
        term_sum r = line_total(&v->sizes.columns, j, v->at.jacobian, v->y, v->at.gradient[j]);
        v->reduced[j] = r.value;
        v->terms[j] = r.size;
    }
}

/* The derivative by a nonlinear variable may be a small difference of large terms that are not
 * seen here. */
static double doubt_of_reduced_cost(const verifier *v, int j)
{
    return ROUNDING * (v->terms[j] + (v->sizes.bent[j] ? 1 + fabs(v->layout.program.cost[j]) : 0));
}

static failure *check_reduced_costs(verifier *v, const stored_result *result)
{
    const smooth_program *p = &v->layout.program;
    double *stated = NULL;
    NEW(&v->memory, stated, p->variables);
    TRY(name_table_read(result->folder, convex_table_of(&v->model, TABLE_REDUCED_COSTS), stated));
    find_reduced_costs(v);
    for (int j = 0; j < p->variables; j++) {
        double reduced = v->model.linear.sense * v->reduced[j];
        double hidden = v->sizes.bent[j] ? v->objective_size / (1 + fabs(v->at.x[j])) : 0;
        if (!(fabs(stated[j] - reduced) <= 1e3 * (doubt_of_reduced_cost(v, j) + ROUNDING * hidden)))
            return failure_new(
                WALRAS_BAD_INPUT,
                "%s has the reduced cost %.17g in its table, but the prices give %.17g",
                smooth_variable_label(p, j).text, stated[j], reduced);
    }
    return NULL;
}

static double find_bound(verifier *v, double *noise)
{
    const smooth_program *p = &v->layout.program;
    const smooth_point *at = &v->at;
    long double sum = at->objective;
    for (int i = 0, k = p->variables; i < p->rows; i++, k++) {
        if (v->y[i] != 0)
            sum += v->y[i] * ((long double)at->row[i] - (v->y[i] > 0 ? p->upper[k] : p->lower[k]));
        *noise += ROUNDING * fabs(v->y[i]) * (size_of_row(v, i) + fabs(at->row[i]));
    }
    find_reduced_costs(v);
    for (int j = 0; j < p->variables; j++) {
        double r = v->reduced[j], doubt = doubt_of_reduced_cost(v, j);
        double reach = v->in_own_units ? prover_reach(&v->sizes, j, at->x[j]) : 1 + fabs(at->x[j]);
        double room = r > 0 ? at->x[j] - p->lower[j] : p->upper[j] - at->x[j];
        double size = fmax(v->terms[j], v->sizes.bent[j] || !v->in_own_units);
        if (fabs(r) <= doubt || (room > VERY_FAR * reach && fabs(r) <= doubt + v->tolerance * size))
            room = fmin(room, reach);
        sum -= fabs(r) * room;
        *noise += isfinite(room) ? doubt * room : 0;
    }
    return (double)sum;
}

static failure *check_bound(verifier *v, const stored_result *result, double noise,
                            json_t *findings)
{
    double sense = v->model.linear.sense;
    const char *key = sense > 0 ? "lower_bound" : "upper_bound";
    double stated = sense * summary_number(result->summary, key);
    if (isnan(stated))
        return NULL;
    if (record_count(&result->solution, "touching")) {
        RECORD_GET(&result->solution, "touching", v->at.x, v->layout.program.variables);
        TRY(evaluate(v));
    }
    double bound = find_bound(v, &noise);
    summary_set(findings, key, sense * bound);
    return stated <= bound + noise ? NULL : result_confirm(result, key, sense * bound, 0);
}

/* The stored arrays are what a warm start and the report read. */
static failure *check_stored(const verifier *v, const stored_result *result, const char *name,
                             convex_table which, const double *values)
{
    name_table table = convex_table_of(&v->model, which);
    const double *stored = NULL;
    RECORD_VIEW(&result->solution, name, stored, table.count);
    for (int k = 0; k < table.count; k++)
        if (stored[k] != values[k])
            return failure_new(WALRAS_BAD_INPUT,
                               "%s has %.17g for %s, but the stored solution has %.17g", table.file,
                               values[k], names_at(table.names, k), stored[k]);
    return NULL;
}

static failure *check_all_stored(verifier *v, const stored_result *result)
{
    TRY(name_table_read(result->folder, convex_table_of(&v->model, TABLE_DECISIONS), v->at.x));
    TRY(name_table_read(result->folder, convex_table_of(&v->model, TABLE_PRICES), v->y));
    TRY(check_stored(v, result, "decisions", TABLE_DECISIONS, v->at.x));
    TRY(check_stored(v, result, "rows", TABLE_ROWS, v->stated));
    return check_stored(v, result, "duals", TABLE_PRICES, v->y);
}

static failure *check_counts(verifier *v, const stored_result *result)
{
    int_list *block = &v->model.block;
    double blocks = 0;
    TRY(result_confirm_or_null(result, "relaxation", NAN, 0));
    TRY(result_confirm(result, "variables", v->layout.program.variables, 0));
    TRY(result_confirm(result, "constraints", v->layout.program.rows, 0));
    if (!record_count(&result->solution, "touching"))
        return NULL;
    sort_ints(block->at, block->count);
    for (size_t j = 0; j < block->count; j++)
        blocks += j == 0 || block->at[j] != block->at[j - 1];
    return result_confirm(result, "blocks", blocks, 0);
}

static failure *check(job *j, const stored_result *result, verifier *v, json_t *findings)
{
    const smooth_program *p = &v->layout.program;
    TRY(convex_open_model(j, &v->source));
    TRY(convex_model_read(&v->model, j, &v->source));
    TRY(convex_model_formulas(&v->model, &v->layout));
    TRY(smooth_point_create(&v->at, &v->memory, p));
    NEW(&v->memory, v->y, p->rows);
    NEW(&v->memory, v->stated, p->rows);
    NEW(&v->memory, v->reduced, p->variables);
    NEW(&v->memory, v->terms, p->variables);
    TRY(convex_model_prover(&v->layout, &v->memory, &v->sizes));
    v->in_own_units = record_count(&result->solution, IN_OWN_UNITS) > 0;
    v->tolerance = isnan(v->tolerance) ? convex_tolerance(&j->options, &v->model) : v->tolerance;
    TRY(name_table_read(result->folder, convex_table_of(&v->model, TABLE_DECISIONS), v->at.x));
    TRY(name_table_read(result->folder, convex_table_of(&v->model, TABLE_ROWS), v->stated));
    TRY(name_table_read(result->folder, convex_table_of(&v->model, TABLE_PRICES), v->y));
    double sense = v->model.linear.sense;
    for (int i = 0; i < p->rows; i++)
        v->y[i] *= -sense;

    TRY(evaluate(v));
    double objective = sense * v->at.objective,
           size = fabs(objective) + fabs(p->constant) + (p->add_curved != NULL);
    for (int k = 0; k < p->variables; k++)
        size += fabs(v->at.gradient[k] * v->at.x[k]);
    summary_set(findings, "objective", objective);
    v->objective_size = size;
    TRY(check_rows(v, result, findings));
    TRY(result_confirm(result, "objective", objective, 100 * ROUNDING * size));
    TRY(result_confirm(result, sense > 0 ? "upper_bound" : "lower_bound", objective,
                       100 * ROUNDING * size));
    TRY(check_counts(v, result));
    failure *of_table = check_reduced_costs(v, result);
    TRY(failure_first(check_bound(v, result, 100 * ROUNDING * size, findings), of_table));
    return check_all_stored(v, result);
}

failure *convex_verify_within(job *j, double tolerance, const stored_result *result,
                              json_t *findings)
{
    verifier v = {.tolerance = tolerance};
    failure *failed = check(j, result, &v, findings);
    scanner_close(&v.source.text);
    formulas_free(&v.layout);
    convex_model_free(&v.model);
    arena_free(&v.memory);
    return failed;
}

failure *convex_verify(job *j, const stored_result *result, json_t *findings)
{
    return convex_verify_within(j, NAN, result, findings);
}
