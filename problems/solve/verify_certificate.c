/* Checks that a model has no optimum. With multipliers y it is infeasible if
 *
 *     sum_i y_i side_i  >  the most of (A'y) . x within the bounds,
 *
 * where side_i is the lower side for a positive y_i, and the upper one otherwise. With a ray d it
 * is unbounded if it has a feasible point, d nears no side or bound, Q d = 0, and cost . d < 0. */
#include "problems/linear_support/no_optimum.h"
#include "problems/solve/verify_parts.h"

/* A sum that must vanish may keep this share of its terms. */
static const double CANCELLED = 2e-10;
/* A sum that must not vanish has to exceed this share. */
static const double ROUNDING = 1e-15;

static bool vanishes(sized_sum sum)
{
    return fabsl(sum.value) <= CANCELLED * sum.size;
}

static failure *check_conflict(const linear_model *m, const double *y, arena *scratch,
                               json_t *findings)
{
    const linear_program *p = &m->program;
    sized_sum *slope = NULL, excess = {0};
    NEW(scratch, slope, p->columns.count);
    for (int i = 0; i < program_rows(p); i++)
        if (y[i] != 0)
            sized_add(&excess, y[i] * (y[i] > 0 ? p->rows.at[i].lower : p->rows.at[i].upper));
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        sized_add(&slope[e->column], y[e->row] * e->value);
    for (int j = 0; j < program_columns(p); j++) {
        double bound = slope[j].value > 0 ? p->columns.at[j].upper : p->columns.at[j].lower;
        if (isinf(bound) && !vanishes(slope[j]))
            return failure_new(WALRAS_BAD_INPUT, "the multipliers leave %s free to meet the rows",
                               linear_model_column_name(m, j).text);
        if (!vanishes(slope[j]))
            sized_add(&excess, -(double)slope[j].value * bound);
    }
    summary_set(findings, "violation", (double)excess.value);
    if (excess.value > ROUNDING * excess.size)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "the multipliers give a row that the bounds let be met");
}

static failure *check_flat(const linear_model *m, const double *d, arena *scratch)
{
    sized_sum *curving = NULL;
    NEW(scratch, curving, m->program.columns.count);
    for (const linear_entry *e = m->quadratic.at; e < m->quadratic.at + m->quadratic.count; e++) {
        sized_add(&curving[e->row], e->value * d[e->column]);
        sized_add(&curving[e->column], e->row == e->column ? 0 : e->value * d[e->row]);
    }
    for (int j = 0; j < program_columns(&m->program); j++)
        if (!vanishes(curving[j]))
            return failure_new(WALRAS_BAD_INPUT, "the objective curves along the ray, in %s",
                               linear_model_column_name(m, j).text);
    return NULL;
}

static failure *check_ray(const linear_model *m, const double *d, arena *scratch, json_t *findings)
{
    const linear_program *p = &m->program;
    sized_sum *change = NULL, rate = {0};
    NEW(scratch, change, p->rows.count);
    for (int j = 0; j < program_columns(p); j++) {
        if (d[j] != 0 && isfinite(d[j] > 0 ? p->columns.at[j].upper : p->columns.at[j].lower))
            return failure_new(WALRAS_BAD_INPUT, "the ray runs into a bound of %s",
                               linear_model_column_name(m, j).text);
        sized_add(&rate, p->columns.at[j].cost * d[j]);
    }
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        sized_add(&change[e->row], e->value * d[e->column]);
    for (int i = 0; i < program_rows(p); i++)
        if (!vanishes(change[i]) &&
            isfinite(change[i].value > 0 ? p->rows.at[i].upper : p->rows.at[i].lower))
            return failure_new(WALRAS_BAD_INPUT, "the ray runs into %s",
                               linear_model_row_name(m, i).text);
    summary_set(findings, "rate", m->sense * (double)rate.value);
    if (!(rate.value < -ROUNDING * rate.size))
        return failure_new(WALRAS_BAD_INPUT, "the objective does not improve along the ray");
    return check_flat(m, d, scratch);
}

failure *verify_certificate(const convex_model *of, const stored_result *result, arena *scratch,
                            json_t *findings)
{
    const linear_model *m = &of->linear;
    bool infeasible = strcmp(claims_text(result, "status"), "infeasible") == 0;
    no_optimum c = {.status = infeasible ? WALRAS_INFEASIBLE : WALRAS_UNBOUNDED};
    name_table table;
    double *values = NULL;
    NEW(scratch, c.vector, no_optimum_length(m, &c));
    RECORD_GET(&result->solution, "certificate", c.vector, no_optimum_length(m, &c));
    TRY(no_optimum_table(m, &c, scratch, &table, &values));
    TRY(name_table_confirm(result->folder, table, values, 1));
    TRY(result_confirm(result, CERTIFICATE_KEY, table.count, 0));
    TRY(result_confirm_or_null(result, "feasibility_error", NAN, 0));
    json_object_set_new(findings, "proven", json_string(walras_status_name(c.status)));
    if (infeasible)
        return check_conflict(m, c.vector, scratch, findings);
    NEW(scratch, c.point, m->program.columns.count);
    RECORD_GET(&result->solution, "point", c.point, m->program.columns.count);
    TRY(name_table_confirm(result->folder, no_optimum_point_table(m), c.point, 1));
    TRY(name_table_check(m, no_optimum_point_table(m), &m->program, NULL, c.point));
    return check_ray(m, c.vector, scratch, findings);
}
