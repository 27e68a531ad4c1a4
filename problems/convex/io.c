#include "problems/convex/io.h"

#include "formats/nl/nl.h"
#include "workers/saddle/saddle.h"

static bool wants_blocks(const options *o, const convex_model *m)
{
    return m->block.count && options_is(o, "method", "ipm") && !options_on(o, "no-blocks");
}

double convex_tolerance(const options *o, const convex_model *m)
{
    if (options_given(o, "tolerance"))
        return options_number(o, "tolerance");
    if (options_is(o, "method", "saddle"))
        return saddle_tolerance(options_number(o, "gap"));
    return wants_blocks(o, m) ? CONVEX_BLOCKS_TOLERANCE : INTERIOR_TOLERANCE;
}

static interior_goal goal_of(const options *o, const convex_model *m)
{
    interior_goal goal = {options_number(o, "gap"), convex_tolerance(o, m), CORRECTORS_BY_COST};
    if (!options_is(o, "correctors", "auto"))
        goal.correctors = options_is(o, "correctors", "none")
                              ? CORRECTORS_NONE
                              : options_text(o, "correctors")[0] - '0';
    return goal;
}

convex_settings convex_settings_of(const job *j, const convex_model *m)
{
    const options *o = &j->options;
    convex_method whole = options_is(o, "method", "saddle") ? BY_SADDLE : BY_INTERIOR;
    return (convex_settings){.comm = j->comm,
                             .warnings = &j->warnings,
                             .method = wants_blocks(o, m) ? BY_BLOCKS : whole,
                             .goal = goal_of(o, m),
                             .fixed_scaling = options_is(o, "scaling", "fixed"),
                             .no_restarts = options_on(o, "no-restarts")};
}

/* A checkpoint without this field has the iterates of the method for smooth models. */
static const char BY_BARRIER_FIELD[] = "by_barrier";

/* Only the method for smooth models takes a start, or a number of correctors. */
static bool suits_barrier(const job *j, const convex_model *m)
{
    const options *o = &j->options;
    if (j->earlier.count)
        return record_count(&j->problem, BY_BARRIER_FIELD);
    return convex_model_is_quadratic(m) && options_is(o, "method", "ipm") && !wants_blocks(o, m) &&
           options_is(o, "correctors", "auto") && !options_given(o, "warm-start");
}

failure *convex_read(job *j, void *state, record *message)
{
    convex_state *t = state;
    model_source source;
    failure *failed = convex_open_model(j, &source);
    if (!failed && options_on(&j->options, "ampl") && !(source.is_nl && source.as_on_disk))
        failed = failure_new(WALRAS_BAD_INPUT, "%s: a .sol file needs a plain .nl file",
                             source.text.path);
    failed = failed ? failed : convex_model_read(&t->model, j, &source);
    scanner_close(&source.text);
    TRY(failed);
    if (!suits_barrier(j, &t->model))
        return j->comm->size == 1 ? NULL : convex_model_pack(&t->model, message);
    t->method = BY_BARRIER;
    return j->problem.count ? NULL
                            : record_put(&j->problem, BY_BARRIER_FIELD, FIELD_INT, &(int){1}, 1);
}

name_table convex_table_of(const convex_model *m, convex_table which)
{
    static const char *const FILES[][2] = {
        [TABLE_DECISIONS] = {DECISIONS_FILE, "column,value"},
        [TABLE_REDUCED_COSTS] = {"reduced_costs.csv", "column,reduced_cost"},
        [TABLE_ROWS] = {"rows.csv", "row,value"},
        [TABLE_PRICES] = {PRICES_FILE, "row,price"}};
    const names *of = which < TABLE_ROWS ? &m->linear.columns : &m->linear.rows;
    return (name_table){FILES[which][0], FILES[which][1], of, NULL, names_count(of)};
}

static double dual_of(const convex_state *t, int i)
{
    return 0 - t->model.linear.sense * t->y[i];
}

failure *convex_write(const void *state, const outcome *result, stored_result *to)
{
    const convex_state *t = state;
    const convex_model *m = &t->model;
    const smooth_program *p = &t->whole.program;
    double *by_row = NULL;
    RECORD_PUT(&to->solution, "decisions", t->solution.x, p->variables);
    RECORD_PUT(&to->solution, IN_OWN_UNITS, &(int){1}, 1);
    if (t->method == BY_BLOCKS) {
        RECORD_PUT(&to->solution, "touching", t->touching, p->variables);
        RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    }
    RECORD_ADD(&to->solution, "duals", by_row, p->rows);
    for (int i = 0; i < p->rows; i++)
        by_row[i] = dual_of(t, i);
    TRY(name_table_write(to->folder, convex_table_of(m, TABLE_PRICES), by_row, 1));
    RECORD_ADD(&to->solution, "rows", by_row, p->rows);
    for (int i = 0; i < p->rows; i++)
        by_row[i] = t->solution.row[i] + (m->row_constant.count ? m->row_constant.at[i] : 0);
    TRY(name_table_write(to->folder, convex_table_of(m, TABLE_ROWS), by_row, 1));
    TRY(name_table_write(to->folder, convex_table_of(m, TABLE_DECISIONS), t->solution.x, 1));
    return name_table_write(to->folder, convex_table_of(m, TABLE_REDUCED_COSTS), t->reduced,
                            m->linear.sense);
}

failure *convex_write_sol(const job *j, const convex_state *t, const outcome *result)
{
    int rows = t->whole.program.rows, code = SOL_LIMIT;
    if (result->status == WALRAS_OPTIMAL)
        code = SOL_SOLVED;
    else if (result->status == WALRAS_STALLED)
        code = result->solved ? SOL_DOUBTFUL : SOL_FAILURE;
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message,
             "Walras " WALRAS_VERSION ": %s; objective %.15g%s; %.0f iterations",
             walras_status_name(result->status), t->model.linear.sense * t->solution.objective,
             result->solved ? "" : " at a point that is not feasible", result->last.iteration);
    int variables = t->whole.program.variables;
    double *duals = malloc(((size_t)rows + (size_t)variables) * sizeof *duals);
    NEED(duals);
    double *reduced_costs = duals + rows;
    for (int i = 0; i < rows; i++)
        duals[i] = dual_of(t, i);
    for (int k = 0; k < variables; k++)
        reduced_costs[k] = t->model.linear.sense * t->reduced[k];
    failure *failed =
        nl_write_solution(options_text(&j->options, "model"),
                          (nl_reply){code, message, t->solution.x, duals, reduced_costs});
    free(duals);
    return failed;
}

void convex_print_values(FILE *to, const void *state, bool duals)
{
    const convex_state *t = state;
    const names *of = duals ? &t->model.linear.rows : &t->model.linear.columns;
    fprintf(to, "%-20s %s\n", duals ? "constraint" : "variable", duals ? "dual value" : "value");
    for (int k = 0; k < names_count(of); k++)
        fprintf(to, "%-20s %.15g\n", names_at(of, k), duals ? dual_of(t, k) : t->solution.x[k]);
}

failure *convex_report_failure(const char *path, const failure *cause)
{
    char message[MESSAGE_SIZE + 32];
    int code = cause->status == WALRAS_INFEASIBLE  ? SOL_INFEASIBLE
               : cause->status == WALRAS_UNBOUNDED ? SOL_UNBOUNDED
                                                   : SOL_FAILURE;
    snprintf(message, sizeof message, "Walras " WALRAS_VERSION ": %s", cause->message);
    return nl_write_solution(path, (nl_reply){.code = code, .message = message});
}
