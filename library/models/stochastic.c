#include "include/walras/stochastic.h"

#include "common/base/sum.h"
#include "library/models/arrays.h"
#include "library/models/two_stages.h"
#include "problems/stochastic/io.h"
#include "problems/stochastic/model.h"
#include "problems/stochastic/solve.h"
#include "problems/stochastic/stochastic.h"

#include <float.h>

enum { MOST_COUNTED = 100000000, MOST_SCENARIOS = 10000000 };

static failure *build(const job *j, const record *given, stochastic_state *t)
{
    TRY(linear_require());
    TRY(arrays_need(given, "cost", "walras_stochastic_set_columns"));
    TRY(arrays_need(given, "probability", "walras_stochastic_set_scenarios"));
    TRY(two_stages_build(given, &t->model));
    return stochastic_apply_options(j, t);
}

static failure *last_solution(const void *kept, const char *name, int count, arena *owner,
                              const double **start)
{
    (void)owner;
    *start = record_view(kept, name, FIELD_DOUBLE, (size_t)count);
    return NULL;
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    stochastic_settings asked = stochastic_settings_of(j);
    asked.start = last_solution;
    asked.start_context = &w->start;
    TRY(arrays_share(j, &w->given, "row_start", "walras_stochastic_set_rows"));
    TRY(comm_agree(j->comm, comm_broadcast(j->comm, 0, &w->start)));
    TRY(comm_agree(j->comm, build(j, &w->given, state)));
    TRY(stochastic_scale(state, j->comm, NULL, NULL));
    return stochastic_set_up(state, asked, d);
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const stochastic_state *t = *state;
    double *decisions = NULL;
    if (j->comm->rank > 0 || !result->solved || !t->decisions)
        return NULL;
    RECORD_ADD(arrays, "decisions", decisions, t->columns);
    for (int i = 0; i < t->columns; i++)
        decisions[i] = t->decisions[i] * t->units.column[i];
    if (t->by_dual)
        return warm_start_keep(data, "prices", result->price, result->price_count);
    return warm_start_keep(data, "decisions", decisions, t->columns);
}

static const model_kind KIND = {&STOCHASTIC, sizeof(warm_arrays), "format", load,
                                collect,     warm_arrays_free};

walras_model *walras_stochastic_create(void)
{
    return model_new(&KIND);
}

static failure *put_bounds(record *to, const char *name, const double *bounds, int count)
{
    TRY(check_reals(name, bounds, (size_t)count, -INFINITY, INFINITY));
    RECORD_PUT(to, name, bounds, count);
    return NULL;
}

static failure *put_rows(record *to, int rows, int columns, const int *row_start, const int *column,
                         const double *value, const double *row_lower, const double *row_upper)
{
    TRY(check_count("the number of rows", rows, 1, MOST_COUNTED));
    TRY(check_count("the number of columns", columns, 2, MOST_COUNTED));
    TRY(check_sparse_rows(rows, columns, row_start, column, value));
    for (int i = 0; i < rows; i++)
        for (int e = row_start[i] + 1; e < row_start[i + 1]; e++)
            if (column[e] <= column[e - 1])
                return failure_new(WALRAS_BAD_INPUT, "the columns of row %d do not rise", i);
    RECORD_PUT(to, "columns", &columns, 1);
    RECORD_PUT(to, "row_start", row_start, rows + 1);
    RECORD_PUT(to, "column", column, row_start[rows]);
    RECORD_PUT(to, "value", value, row_start[rows]);
    TRY(put_bounds(to, "row_lower", row_lower, rows));
    return put_bounds(to, "row_upper", row_upper, rows);
}

walras_status walras_stochastic_set_rows(walras_model *m, int rows, int columns,
                                         const int *row_start, const int *column,
                                         const double *value, const double *row_lower,
                                         const double *row_upper)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh,
        failed ? failed
               : put_rows(&fresh, rows, columns, row_start, column, value, row_lower, row_upper));
}

static failure *put_columns(record *to, int columns, const int *second_stage, const double *cost,
                            const double *lower, const double *upper, const int *integer)
{
    TRY(check_count("the number of columns", columns, 2, MOST_COUNTED));
    TRY(check_integers("second_stage", second_stage, (size_t)columns, 0, 1));
    TRY(check_integers("integer", integer, (size_t)columns, 0, 1));
    TRY(check_reals("cost", cost, (size_t)columns, -DBL_MAX, DBL_MAX));
    RECORD_PUT(to, "second_stage", second_stage, columns);
    RECORD_PUT(to, "integer", integer, columns);
    RECORD_PUT(to, "cost", cost, columns);
    TRY(put_bounds(to, "lower", lower, columns));
    return put_bounds(to, "upper", upper, columns);
}

walras_status walras_stochastic_set_columns(walras_model *m, int columns, const int *second_stage,
                                            const double *cost, const double *lower,
                                            const double *upper, const int *integer)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh,
        failed ? failed : put_columns(&fresh, columns, second_stage, cost, lower, upper, integer));
}

static failure *put_scenarios(record *to, int scenarios, const double *probability, int count,
                              const int *row, const int *column, const double *value)
{
    TRY(check_count("the number of scenarios", scenarios, 1, MOST_SCENARIOS));
    TRY(check_count("the number of random numbers", count, 1, INT32_MAX / scenarios));
    TRY(check_reals("probability", probability, (size_t)scenarios, DBL_MIN, DBL_MAX));
    double sum = sum_of(probability, scenarios);
    if (fabs(sum - 1) > 1e-7)
        return failure_new(WALRAS_BAD_INPUT, "found probabilities that sum to %.9g, expected 1",
                           sum);
    TRY(check_integers("row", row, (size_t)count, -1, MOST_COUNTED));
    TRY(check_integers("column", column, (size_t)count, -1, MOST_COUNTED));
    TRY(check_reals("the scenarios' values", value, (size_t)scenarios * (size_t)count, -DBL_MAX,
                    DBL_MAX));
    RECORD_PUT(to, "probability", probability, scenarios);
    RECORD_PUT(to, "random_row", row, count);
    RECORD_PUT(to, "random_column", column, count);
    RECORD_PUT(to, "random_value", value, scenarios * count);
    return NULL;
}

walras_status walras_stochastic_set_scenarios(walras_model *m, int scenarios,
                                              const double *probability, int count, const int *row,
                                              const int *column, const double *value)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh,
        failed ? failed : put_scenarios(&fresh, scenarios, probability, count, row, column, value));
}
