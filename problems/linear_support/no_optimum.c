#include "problems/linear_support/no_optimum.h"

#include "common/base/ranking.h"
#include "problems/linear_support/diagnosis.h"

int no_optimum_length(const linear_model *m, const no_optimum *c)
{
    return c->status == WALRAS_INFEASIBLE ? program_rows(&m->program)
                                          : program_columns(&m->program);
}

int no_optimum_size(const linear_model *m, const no_optimum *c)
{
    int size = 0;
    for (int k = 0; k < no_optimum_length(m, c); k++)
        size += c->vector[k] != 0;
    return size;
}

/* A row weighs its multiplier times the sizes of its entries, which puts a cap or a budget before
 * the many rows that it conflicts with. A column weighs what it gains along the ray. */
static void weigh(const linear_program *p, const no_optimum *c, double *weight)
{
    for (int j = 0; c->status == WALRAS_UNBOUNDED && j < program_columns(p); j++)
        weight[j] = -p->columns.at[j].cost * c->vector[j];
    for (size_t k = 0; c->status == WALRAS_INFEASIBLE && k < p->entries.count; k++) {
        linear_entry e = p->entries.at[k];
        weight[e.row] += fabs(e.value * c->vector[e.row]);
    }
}

static failure *name_heaviest(const linear_model *m, const no_optimum *c, arena *scratch)
{
    bool infeasible = c->status == WALRAS_INFEASIBLE;
    int length = no_optimum_length(m, c), count = 0;
    double *weight = NULL;
    ranked *order = NULL;
    name_list named = {0};
    NEW(scratch, weight, length);
    NEW(scratch, order, length);
    weigh(&m->program, c, weight);
    for (int k = 0; k < length; k++)
        if (c->vector[k] != 0)
            order[count++] = (ranked){-weight[k], k};
    rank_all(order, count);
    for (int k = 0; k < count; k++)
        name_list_add(
            &named,
            (infeasible ? linear_model_row_name : linear_model_column_name)(m, order[k].id).text);
    if (infeasible)
        return failure_new(c->status, "no point within the bounds meets %s",
                           name_list_text(&named));
    return failure_new(c->status, "the objective improves without end along %s",
                       name_list_text(&named));
}

failure *no_optimum_verdict(const linear_model *m, const no_optimum *c)
{
    arena scratch = {0};
    failure *verdict = name_heaviest(m, c, &scratch);
    arena_free(&scratch);
    return verdict;
}

failure *no_optimum_table(const linear_model *m, const no_optimum *c, arena *owner,
                          name_table *table, double **values)
{
    bool infeasible = c->status == WALRAS_INFEASIBLE;
    int *which = NULL, size = no_optimum_size(m, c);
    NEW(owner, which, size);
    NEW(owner, *values, size);
    for (int k = 0, count = 0; count < size; k++)
        if (c->vector[k] != 0) {
            which[count] = k;
            (*values)[count++] = c->vector[k];
        }
    *table = (name_table){"certificate.csv", infeasible ? "row,multiplier" : "column,direction",
                          infeasible ? &m->rows : &m->columns, which, size};
    return NULL;
}

name_table no_optimum_point_table(const linear_model *m)
{
    return (name_table){"feasible_point.csv", "column,value", &m->columns, NULL,
                        program_columns(&m->program)};
}

failure *no_optimum_write(const linear_model *m, const no_optimum *c, stored_result *to)
{
    arena scratch = {0};
    name_table table = {0};
    double *values = NULL;
    RECORD_PUT(&to->solution, "certificate", c->vector, no_optimum_length(m, c));
    if (c->status == WALRAS_UNBOUNDED) {
        RECORD_PUT(&to->solution, "point", c->point, m->program.columns.count);
        TRY(name_table_write(to->folder, no_optimum_point_table(m), c->point, 1));
    }
    failure *failed = no_optimum_table(m, c, &scratch, &table, &values);
    failed = failed ? failed : name_table_write(to->folder, table, values, 1);
    arena_free(&scratch);
    return failed;
}
