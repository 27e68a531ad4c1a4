/* The family `solve` on arrays. */
#include "include/walras/linear.h"

#include "library/models/linear_arrays.h"
#include "library/models/model.h"
#include "problems/solve/solve.h"
#include "problems/solve/state.h"

static failure *build(const void *data, convex_model *to)
{
    return linear_arrays_build(data, to);
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    solve_state *t = state;
    t->build = build;
    t->arrays = data;
    return SOLVE.load(j, state, d);
}

static failure *put_scaled(record *to, const char *name, const double *values, int count,
                           double sign)
{
    double *scaled = NULL;
    RECORD_ADD(to, name, scaled, count);
    for (int k = 0; k < count; k++)
        scaled[k] = 0 + sign * values[k]; /* the sum turns -0 into 0 */
    return NULL;
}

static failure *put_certificate(const linear_model *m, const no_optimum *c, record *to)
{
    if (c->status == WALRAS_OK)
        return NULL;
    RECORD_PUT(to, "certificate", c->vector, no_optimum_length(m, c));
    return NULL;
}

static failure *collect(void *data, const job *j, void **state, const outcome *result, record *to)
{
    (void)data;
    const solve_state *t = *state;
    const convex_state *found = &t->convex;
    const linear_model *m = solve_model(t);
    int columns = program_columns(&m->program), rows = program_rows(&m->program);
    if (j->comm->rank > 0)
        return NULL;
    if (!result->solved)
        return put_certificate(m, &found->certificate, to);
    TRY(put_scaled(to, "x", found->solution.x, columns, 1));
    TRY(put_scaled(to, "rows", found->solution.row, rows, 1));
    if (t->plan.integer && !t->priced)
        return NULL;
    TRY(put_scaled(to, "prices", found->y, rows, -m->sense));
    return put_scaled(to, "reduced_costs", found->reduced, columns, m->sense);
}

static void release(void *data)
{
    convex_model_free(data);
}

static const model_kind LINEAR = {.family = &SOLVE,
                                  .data_size = sizeof(convex_model),
                                  .file_options = "format|find-blocks",
                                  .load = load,
                                  .collect = collect,
                                  .release = release};

walras_model *walras_linear_create(void)
{
    return model_new(&LINEAR);
}

walras_status walras_linear_set_size(walras_model *m, int columns, int rows)
{
    failure *wrong = model_check_kind(m, &LINEAR);
    return model_report(m, wrong ? wrong : linear_arrays_set_size(m->data, columns, rows));
}

walras_status walras_linear_set_matrix(walras_model *m, const int *row_start, const int *column,
                                       const double *value)
{
    failure *wrong = model_check_kind(m, &LINEAR);
    return model_report(m, wrong ? wrong
                                 : linear_arrays_set_matrix(m->data, row_start, column, value));
}

walras_status walras_linear_set_quadratic(walras_model *m, int count, const int *row,
                                          const int *column, const double *value)
{
    failure *wrong = model_check_kind(m, &LINEAR);
    return model_report(m, wrong ? wrong
                                 : linear_arrays_set_quadratic(m->data, count, row, column, value));
}

walras_status walras_linear_set_objective(walras_model *m, int maximises, double constant)
{
    failure *wrong = model_check_kind(m, &LINEAR);
    return model_report(m,
                        wrong ? wrong : linear_arrays_set_objective(m->data, maximises, constant));
}

walras_status walras_linear_set_vector(walras_model *m, const char *name, const double *values,
                                       int count)
{
    failure *wrong = model_check_kind(m, &LINEAR);
    return model_report(m, wrong ? wrong : linear_arrays_set_vector(m->data, name, values, count));
}

walras_status walras_linear_set_names(walras_model *m, const char *which, const char *const *given,
                                      int count)
{
    failure *wrong = model_check_kind(m, &LINEAR);
    return model_report(m, wrong ? wrong : linear_arrays_set_names(m->data, which, given, count));
}
