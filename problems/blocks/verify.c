/* Checks the decisions against the whole model, and finds the bound again from the stored prices,
 * with Clp and Cbc on every block in turn. */
#include "common/sum.h"
#include "problems/blocks/study.h"
#include "problems/result.h"

/* As a share of the objective. The solvers' own tolerances are in it. */
static const double TOLERANCE = 1e-7;

static failure *add_part(part *p, const double *price, linear_solver *solver, precise_sum *bound)
{
    linear_program *program = &p->block.program;
    linear_answer found;
    for (size_t k = 0; k < p->block.links.count; k++) {
        linear_entry e = p->block.links.at[k];
        program->columns.at[e.column].cost -= price[e.row] * e.value;
    }
    TRY(linear_load(solver, program));
    TRY(linear_solve_integer(solver, program, NO_INTEGER_LIMITS, &found));
    sum_add(bound, found.x ? found.value : found.bound);
    return NULL;
}

static failure *bound_from(split *s, const double *price, double *bound)
{
    linear_solver solver = {.only_clp = true};
    precise_sum sum = {s->model->constant, 0};
    failure *failed = NULL;
    for (size_t i = 0; i < s->origins.count; i++) {
        bool allowed = price[i] >= s->lower.at[i] && price[i] <= s->upper.at[i];
        sum_add(&sum, allowed ? price[i] * s->side.at[i] : -INFINITY);
    }
    for (size_t k = 0; !failed && k < s->parts.count; k++)
        failed = add_part(&s->parts.at[k], price, &solver, &sum);
    linear_close(&solver);
    *bound = sum_value(sum);
    return failed;
}

static failure *check_decisions(blocks_study *t, const stored_result *result, json_t *findings)
{
    const linear_model *m = &t->model;
    NEW(&t->memory, t->decisions, m->program.columns.count);
    TRY(table_read(result->folder, blocks_decision_table(t), t->decisions));
    TRY(table_check(m, blocks_decision_table(t), &m->program, NULL, t->decisions));
    double objective = m->sense * (program_cost(&m->program, t->decisions) + m->constant);
    summary_set(findings, "objective", objective);
    return result_confirm(result, "objective", objective, 1e-9 * fmax(1, fabs(objective)));
}

static failure *check_bound(const stored_result *result, const char *key, double sense,
                            double proven)
{
    double stated = summary_number(result->summary, key);
    if (sense * stated <= proven + TOLERANCE * fmax(1, fabs(stated)))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found %s %.17g, but the prices prove only %.17g", key,
                       stated, sense * proven);
}

static failure *check(job *j, const stored_result *result, blocks_study *t, json_t *findings)
{
    const double *price = NULL;
    double bound = 0;
    const int *row_block = NULL;
    size_t rows = record_count(&result->solution, "row_block");
    RECORD_VIEW(&result->solution, "row_block", row_block, rows);
    RECORD_PUT(&j->problem, "row_block", row_block, rows);
    TRY(blocks_read(j, t));
    double sense = t->model.sense;
    TRY(result_confirm_or_null(result, sense > 0 ? "upper_bound" : "lower_bound",
                               summary_number(result->summary, "objective"), 0));
    if (search_claims_solution(result))
        TRY(check_decisions(t, result, findings));
    RECORD_VIEW(&result->solution, "prices", price, t->split.origins.count);
    TRY(bound_from(&t->split, price, &bound));
    summary_set(findings, "bound", sense * bound);
    if (t->integer)
        TRY(check_bound(result, "relaxation", sense, bound));
    return check_bound(result, sense > 0 ? "lower_bound" : "upper_bound", sense,
                       bound_rounded_up(bound, blocks_cost_unit(&t->model)));
}

failure *blocks_verify(job *j, const stored_result *result, json_t *findings)
{
    blocks_study t = {0};
    const team *all = j->team;
    j->team = &TEAM_OF_ONE;
    failure *failed = check(j, result, &t, findings);
    j->team = all;
    blocks_free(&t);
    return failed;
}
