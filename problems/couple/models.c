/* Blocks that are model files. A good's quantity is the column of its name. */
#include "problems/couple/coupling.h"
#include "problems/linear_support/name_table.h"
#include "workers/solvers/linear/linear.h"

#include <float.h>

static failure *read_model(coupling *c, job *j, int block, model_source *source, record *to)
{
    block_model *m = &c->blocks.at[block].model;
    char name[FIELD_NAME_SIZE];
    snprintf(name, sizeof name, "block %d", block + 1);
    const input_log inputs = job_input_log(j);
    TRY(model_source_open(&inputs, name, m->path, "auto", source));
    TRY(convex_model_read(&m->written, j, source));
    int *column = NULL, found = 0;
    RECORD_ADD(to, "column", column, goods_count(c));
    for (int i = 0; i < goods_count(c); i++) {
        column[i] = names_find(&m->written.linear.columns, names_at(&c->goods, i));
        found += column[i] >= 0;
    }
    if (!found)
        return failure_new(WALRAS_BAD_INPUT, "%s: no column has the name of a good, such as %s%s",
                           m->path, names_at(&c->goods, 0),
                           source->is_nl ? "; names come from the .col file beside it" : "");
    return convex_model_pack(&m->written, to);
}

static failure *take_model(coupling *c, block_model *m, const record *from)
{
    NEW(&c->memory, m->column, goods_count(c));
    RECORD_GET(from, "column", m->column, goods_count(c));
    if (c->comm->rank > 0)
        TRY(convex_model_unpack(&m->written, from));
    return terms_count(&m->written.terms) ? nonlinear_open(m, &c->memory) : NULL;
}

failure *model_load(coupling *c, job *j, int block)
{
    const comm *t = c->comm;
    record message = {0};
    model_source source = {0};
    failure *failed =
        comm_agree(t, t->rank == 0 ? read_model(c, j, block, &source, &message) : NULL);
    failed = failed ? failed : comm_broadcast(t, 0, &message);
    failed = failed ? failed : take_model(c, &c->blocks.at[block].model, &message);
    scanner_close(&source.text);
    record_free(&message);
    return comm_agree(t, failed);
}

void model_close(block_model *m)
{
    nonlinear_close(m->nonlinear);
    convex_model_free(&m->written);
}

failure *model_check(const block_model *m, const double *x)
{
    const linear_model *l = &m->written.linear;
    return m->nonlinear
               ? nonlinear_check(m->nonlinear, x)
               : name_table_check(l, (name_table){.names = &l->columns}, &l->program, NULL, x);
}

typedef struct solving {
    const coupling *coupling;
    int block;
    const double *price;
    double_list *plans;
    linear_program priced;
    linear_solver solver;
    linear_basis basis;
} solving;

static failure *add_plan(const solving *s, int kind, const double *x)
{
    return plan_append(s->coupling, s->block, s->price, x, kind, s->plans);
}

/* Where a price cancels a cost, the rounding error is dropped, since it would turn a free column
 * into a ray. */
static void add_price(double *cost, double price)
{
    *cost = fabs(*cost + price) <= 8 * DBL_EPSILON * fabs(price) ? 0 : *cost + price;
}

static failure *solve_linear(solving *s, const block_model *m, double_list *hint)
{
    linear_program *p = &s->priced;
    linear_answer found;
    TRY(program_copy(p, &m->written.linear.program));
    for (int i = 0; i < goods_count(s->coupling); i++)
        if (m->column[i] >= 0)
            add_price(&p->columns.at[m->column[i]].cost, s->price[i]);
    for (size_t k = 0; k < hint->count; k++)
        APPEND(s->basis, (unsigned char)hint->at[k]);
    TRY(linear_load(&s->solver, p));
    TRY(linear_solve(&s->solver, p, &s->basis, &found));
    hint->count = 0;
    for (size_t k = 0; k < s->basis.count; k++)
        APPEND(*hint, s->basis.at[k]);
    bool unbounded = found.status == LINEAR_UNBOUNDED;
    if (unbounded) {
        TRY(linear_find_ray(&s->solver, p, &found));
        TRY(found.x ? add_plan(s, RAY, found.x) : NULL);
        for (size_t k = 0; k < p->columns.count; k++)
            p->columns.at[k].cost = 0;
        TRY(linear_solve(&s->solver, p, NULL, &found));
    }
    if (found.status == LINEAR_INFEASIBLE)
        return failure_new(WALRAS_INFEASIBLE, "%s has no solution", m->path);
    if (!found.x)
        return failure_new(WALRAS_STALLED, "%s could not be solved", m->path);
    size_t first = s->plans->count;
    TRY(add_plan(s, unbounded ? SOME_PLAN : BEST_PLAN, found.x));
    s->plans->at[first + PLAN_SHORTFALL] = found.value - found.bound;
    return NULL;
}

/* The solver starts afresh, so that the answer depends on the prices and the hint alone. */
failure *model_answer(const coupling *c, int block, const double *price, double_list *hint,
                      double_list *plans)
{
    if (c->blocks.at[block].model.nonlinear)
        return nonlinear_answer(c, block, price, hint, plans);
    solving s = {.coupling = c, .block = block, .price = price, .plans = plans};
    failure *failed = solve_linear(&s, &c->blocks.at[block].model, hint);
    linear_close(&s.solver);
    program_free(&s.priced);
    free(s.basis.at);
    return failed;
}

failure *model_evaluate_plan(const coupling *c, int block, double *plan)
{
    struct nonlinear_block *terms = c->blocks.at[block].model.nonlinear;
    plan_evaluate_linear(c, block, plan);
    return terms ? nonlinear_cost(terms, plan + plan_columns(c), &plan[PLAN_COST]) : NULL;
}
