/* Checks the decisions against the whole model, and finds the bound again from the stored prices,
 * with Clp and Cbc on every block in turn. */
#include "problems/blocks/verify.h"

#include "problems/blocks/dive.h"
#include "problems/blocks/io.h"
#include "problems/blocks/solve.h"
#include "problems/family/claims.h"
#include "problems/family/result.h"

/* The error that is allowed, as a share of the objective. It includes the solvers' own
 * tolerances. */
static const double TOLERANCE = 1e-7;
/* The rounding error, as a share of the terms that the prices add. */
static const double ROUNDING = 1e-14;
/* A block's reduced costs are allowed so many times what the solve allows them. */
static const double LENIENCE = 10;

static failure *add_part(part *p, const double *price, double *terms, linear_solver *solver,
                         sized_sum *bound, double *allowance)
{
    linear_program *program = &p->block.program;
    linear_answer found;
    linear_inherit(solver, program_least_cost(program), 0, terms);
    solver->certificate.inherited_cost *= LENIENCE;
    priced_block_charge(&p->block, price, terms);
    for (int j = 0; j < program_columns(program); j++)
        terms[j] *= LENIENCE;
    TRY(linear_load(solver, program));
    TRY(linear_solve_integer(solver, program, NO_INTEGER_LIMITS, &found));
    sized_add(bound, found.x ? found.value : found.bound);
    /* A solution that is far out may gain much from what the prices are allowed. */
    for (int j = 0; found.x && j < program_columns(program); j++)
        *allowance += PROOF_TOLERANCE * terms[j] / LENIENCE * fabs(found.x[j]);
    return NULL;
}

/* The prices are the master's. */
static failure *bound_from(split *s, const double *price, double *terms, sized_sum *bound,
                           double *allowance)
{
    linear_solver solver = {.save_memory = true};
    failure *failed = NULL;
    sized_add(bound, s->model->constant);
    for (size_t i = 0; i < s->origins.count; i++) {
        bool allowed = price[i] >= s->lower.at[i] && price[i] <= s->upper.at[i];
        sized_add(bound, allowed ? price[i] * s->side.at[i] : -INFINITY);
    }
    for (size_t k = 0; !failed && k < s->parts.count; k++)
        failed = add_part(&s->parts.at[k], price, terms, &solver, bound, allowance);
    linear_close(&solver);
    return failed;
}

static failure *check_decisions(blocks_state *t, const stored_result *result, json_t *findings)
{
    const linear_model *m = &t->model;
    NEW(&t->memory, t->decisions, m->program.columns.count);
    TRY(name_table_read(result->folder, blocks_decision_table(t), t->decisions));
    TRY(name_table_check(m, blocks_decision_table(t), &m->program, NULL, t->decisions));
    double objective = m->sense * (program_cost(&m->program, t->decisions) + m->constant);
    summary_set(findings, "objective", objective);
    return result_confirm(result, "objective", objective, 1e-9 * fmax(1, fabs(objective)));
}

static failure *check_bound(const stored_result *result, const char *key, double sense,
                            double proven)
{
    double stated = summary_number(result->summary, key);
    if (isnan(stated) || sense * stated <= proven + TOLERANCE * fmax(1, fabs(stated)))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found %s %.17g, but the prices prove only %.17g", key,
                       stated, sense * proven);
}

static failure *check_dec(blocks_state *t, const stored_result *result, scanner *text)
{
    size_t rows = t->model.program.rows.count;
    int *written = NULL;
    file_path path;
    NEW(&t->memory, written, rows);
    TRY(path_join(&path, result->folder, DEC_FILE));
    TRY(scanner_open(text, path.text, 0));
    TRY(dec_read(&t->model, text, &(notifier){0}, written));
    for (size_t i = 0; i < rows; i++)
        if (written[i] != t->row_block[i])
            return failure_new(WALRAS_BAD_INPUT, "%s has row %s in another block than the run had",
                               path.text, names_at(&t->model.rows, (int)i));
    return NULL;
}

static failure *check_structure(blocks_state *t, const stored_result *result)
{
    json_t *counts = json_object(), *count = NULL;
    const char *key = NULL;
    failure *failed = NULL;
    blocks_summarise_structure(t, counts);
    json_object_foreach (counts, key, count)
        failed = failed ? failed : result_confirm(result, key, json_number_value(count), 0);
    json_decref(counts);
    return failed;
}

static failure *check_price_table(blocks_state *t, const stored_result *result)
{
    const double *stored = NULL;
    double *by_row = NULL;
    name_table table;
    RECORD_VIEW(&result->solution, "prices", stored, t->split.origins.count);
    TRY(blocks_price_table(t, stored, &t->memory, &table, &by_row));
    return name_table_confirm(result->folder, table, by_row, t->model.sense);
}

static failure *check_prices(blocks_state *t, const stored_result *result, json_t *findings)
{
    const double *stored = NULL;
    double *price = NULL, *terms = NULL, sense = t->model.sense, allowance = 0;
    sized_sum sum = {0};
    RECORD_VIEW(&result->solution, "prices", stored, t->split.origins.count);
    NEW(&t->memory, price, t->split.origins.count);
    for (int i = 0; i < (int)t->split.origins.count; i++)
        price[i] = stored[i] / blocks_price_unit(t, i);
    if (isnan(summary_number(result->summary, sense > 0 ? "lower_bound" : "upper_bound")))
        return result_confirm_or_null(result, "relaxation", NAN, 0);
    NEW(&t->memory, terms, t->model.program.columns.count);
    const double *relaxation = record_view(&result->solution, "relaxation", FIELD_DOUBLE, 1);
    if (relaxation)
        TRY(result_confirm(result, "relaxation", sense * *relaxation, 0));
    TRY(bound_from(&t->split, price, terms, &sum, &allowance));
    summary_set(findings, "bound", sense * (double)sum.value);
    double bound = (double)sum.value + allowance + (isfinite(sum.size) ? ROUNDING * sum.size : 0);
    TRY(t->integer ? check_bound(result, "relaxation", sense, bound)
                   : result_confirm_or_null(result, "relaxation", NAN, 0));
    return check_bound(result, sense > 0 ? "lower_bound" : "upper_bound", sense,
                       bound_rounded_up(bound, blocks_cost_unit(&t->model)));
}

failure *blocks_verify_bound(blocks_state *t, const stored_result *result, json_t *findings)
{
    scanner text = {0};
    failure *failed = check_dec(t, result, &text);
    scanner_close(&text);
    return failed ? failed : check_prices(t, result, findings);
}

static failure *check(job *j, const stored_result *result, blocks_state *t, json_t *findings)
{
    const int *row_block = NULL;
    size_t rows = record_count(&result->solution, "row_block");
    RECORD_VIEW(&result->solution, "row_block", row_block, rows);
    RECORD_PUT(&j->problem, "row_block", row_block, rows);
    TRY(blocks_read(j, t, false));
    TRY(result_confirm_or_null(result, t->model.sense > 0 ? "upper_bound" : "lower_bound",
                               summary_number(result->summary, "objective"), 0));
    TRY(search_claims_solution(result)
            ? check_decisions(t, result, findings)
            : name_table_confirm(result->folder, blocks_decision_table(t), NULL, 1));
    TRY(check_structure(t, result));
    TRY(check_price_table(t, result));
    return blocks_verify_bound(t, result, findings);
}

failure *blocks_verify(job *j, const stored_result *result, json_t *findings)
{
    blocks_state t = {0};
    const comm *all = j->comm;
    j->comm = &COMM_SELF;
    failure *failed = check(j, result, &t, findings);
    j->comm = all;
    blocks_free(&t);
    return failed;
}
