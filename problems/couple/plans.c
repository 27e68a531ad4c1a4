/* Makes plans from the columns of a model. */
#include "problems/couple/coupling.h"

void plan_evaluate_linear(const coupling *c, int block, double *plan)
{
    const block_model *m = &c->blocks.at[block].model;
    const linear_model *l = &m->written.linear;
    const double *x = plan + plan_columns(c);
    for (int i = 0; i < goods_count(c); i++)
        plan[plan_quantities(c) + i] = m->column[i] < 0 ? 0 : x[m->column[i]];
    plan[PLAN_COST] = program_cost(&l->program, x) + (plan[PLAN_KIND] == RAY ? 0 : l->constant);
}

failure *plan_append(const coupling *c, int block, const double *price, const double *x, int kind,
                     double_list *plans)
{
    size_t first = plans->count, size = plan_size(c, block);
    RESIZE(*plans, first + size);
    double *plan = plans->at + first;
    plan[PLAN_KIND] = kind;
    plan[PLAN_SHORTFALL] = 0;
    COPY(plan + PLAN_PRICES, price, goods_count(c));
    COPY(plan + plan_columns(c), x, size - (size_t)plan_columns(c));
    plan_evaluate_linear(c, block, plan);
    return NULL;
}
