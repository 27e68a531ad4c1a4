/* Checks an integer model's solution against the whole model, and that its prices are optimal for
 * the LP that remains with the integer columns fixed. A Lagrangian bound is found again from the
 * stored prices. What a search has added to the bound is taken on trust. */
#include "problems/blocks/solve.h"
#include "problems/blocks/verify.h"
#include "problems/convex/io.h"
#include "problems/solve/verify_parts.h"

/* As shares of the sizes of a sum's terms: its rounding, and what the LP's solver may leave. */
static const double ROUNDING = 1e-11, TOLERANCE = 1e-7;

typedef struct verifier {
    const convex_model *model;
    const linear_model *linear;
    const stored_result *result;
    double *x, *price; /* the second is for the minimised costs */
    sized_sum *row, cost;
    arena *memory;
} verifier;

static failure *read_table(verifier *v, convex_table which, const char *stored_as, double **values)
{
    name_table table = convex_table_of(v->model, which);
    const double *stored = NULL;
    NEW(v->memory, *values, table.count);
    TRY(name_table_read(v->result->folder, table, *values));
    if (!stored_as)
        return NULL;
    RECORD_VIEW(&v->result->solution, stored_as, stored, table.count);
    return name_table_confirm(v->result->folder, table, stored, 1);
}

static failure *check_solution(verifier *v, json_t *findings)
{
    const linear_model *m = v->linear;
    const linear_program *p = &m->program;
    const double_list *moved = &v->model->row_constant;
    double *stated = NULL, worst = 0, noise = 0;
    int integer = 0;
    TRY(read_table(v, TABLE_DECISIONS, "decisions", &v->x));
    TRY(name_table_check(m, convex_table_of(v->model, TABLE_DECISIONS), p, NULL, v->x));
    TRY(read_table(v, TABLE_ROWS, "rows", &stated));
    NEW(v->memory, v->row, p->rows.count);
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        sized_add(&v->row[e->row], e->value * v->x[e->column]);
    for (int i = 0; i < program_rows(p); i++) {
        double value = (double)v->row[i].value, constant = moved->count ? moved->at[i] : 0;
        if (!(fabs(value + constant - stated[i]) <= ROUNDING * (v->row[i].size + fabs(constant))))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s has the value %.17g in its table, but the columns give %.17g",
                               linear_model_row_name(m, i).text, stated[i], value + constant);
        worst = fmax(worst, fmax(p->rows.at[i].lower - value, value - p->rows.at[i].upper));
        noise = fmax(noise, ROUNDING * v->row[i].size);
    }
    sized_add(&v->cost, m->constant);
    for (int j = 0; j < program_columns(p); j++) {
        sized_add(&v->cost, p->columns.at[j].cost * v->x[j]);
        integer += p->columns.at[j].integer;
    }
    double objective = m->sense * (double)v->cost.value;
    summary_set(findings, "objective", objective);
    TRY(result_confirm(v->result, "integer_variables", integer, 0));
    TRY(result_confirm(v->result, "feasibility_error", worst, noise));
    TRY(result_confirm(v->result, "objective", objective, ROUNDING * v->cost.size));
    return result_confirm(v->result, m->sense > 0 ? "upper_bound" : "lower_bound", objective,
                          ROUNDING * v->cost.size);
}

/* The prices are optimal if no price or reduced cost has any slack to act on. */
static failure *check_prices(verifier *v)
{
    const linear_model *m = v->linear;
    const linear_program *p = &m->program;
    double *stated = NULL, slack = 0, size = v->cost.size;
    sized_sum *reduced = NULL;
    TRY(read_table(v, TABLE_PRICES, "duals", &v->price));
    TRY(read_table(v, TABLE_REDUCED_COSTS, NULL, &stated));
    NEW(v->memory, reduced, p->columns.count);
    for (int i = 0; i < program_rows(p); i++) {
        double y = v->price[i] *= m->sense;
        double side = y > 0 ? p->rows.at[i].lower : p->rows.at[i].upper;
        slack += y == 0 ? 0 : y * ((double)v->row[i].value - side);
        size += fabs(y) * v->row[i].size;
    }
    for (const linear_entry *e = p->entries.at; e < p->entries.at + p->entries.count; e++)
        sized_add(&reduced[e->column], -e->value * v->price[e->row]);
    for (int j = 0; j < program_columns(p); j++) {
        linear_column c = p->columns.at[j];
        sized_add(&reduced[j], c.cost);
        double d = (double)reduced[j].value;
        if (!(fabs(m->sense * d - stated[j]) <= ROUNDING * reduced[j].size))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s has the reduced cost %.17g in its table, but the prices give "
                               "%.17g",
                               linear_model_column_name(m, j).text, stated[j], m->sense * d);
        if (!c.integer && fabs(d) > TOLERANCE * reduced[j].size)
            slack += d * (v->x[j] - (d > 0 ? c.lower : c.upper));
    }
    if (slack <= TOLERANCE * fmax(1, size))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT,
                       "the prices are not optimal with the integer columns fixed: they leave %g",
                       slack);
}

static failure *check_without_prices(const verifier *v)
{
    const char *folder = v->result->folder;
    TRY(name_table_confirm(folder, convex_table_of(v->model, TABLE_PRICES), NULL, 1));
    return name_table_confirm(folder, convex_table_of(v->model, TABLE_REDUCED_COSTS), NULL, 1);
}

static failure *check_lagrangian(const verifier *v, const solve_plan *plan, json_t *findings)
{
    blocks_state b = {.model = *v->linear, .integer = true, .row_block = plan->row_block.at};
    failure *failed = scaling_choose(&b.units, &b.memory, &b.model.program);
    failed = failed ? failed : blocks_split(&b);
    failed = failed ? failed : blocks_verify_bound(&b, v->result, findings);
    b.model = (linear_model){0};
    blocks_free(&b);
    return failed;
}

failure *verify_integer(const convex_model *m, const solve_plan *plan, const stored_result *result,
                        arena *scratch, json_t *findings)
{
    verifier v = {m, &m->linear, result, .memory = scratch};
    double sense = m->linear.sense, bound = 0, relaxation = 0;
    int priced = 0;
    RECORD_GET(&result->solution, "priced", &priced, 1);
    RECORD_GET(&result->solution, "lower_bound", &bound, 1);
    RECORD_GET(&result->solution, "relaxation", &relaxation, 1);
    TRY(check_solution(&v, findings));
    TRY(priced ? check_prices(&v) : check_without_prices(&v));
    TRY(result_confirm_or_null(result, sense > 0 ? "lower_bound" : "upper_bound", sense * bound,
                               0));
    if (plan->method == METHOD_LAGRANGIAN)
        return check_lagrangian(&v, plan, findings);
    claims_note_unchecked(findings, "the bound, which rests on a search");
    bool known = isfinite(bound) && isfinite(relaxation);
    return result_confirm_or_null(result, "relaxation", known ? sense * relaxation : NAN, 0);
}
