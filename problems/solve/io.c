#include "problems/solve/io.h"

#include "formats/csv/csv_table.h"
#include "problems/blocks/io.h"
#include "problems/convex/convex.h"
#include "problems/convex/io.h"
#include "problems/linear_support/units.h"
#include "problems/solve/methods.h"

failure *solve_read_model(job *j, convex_model *m)
{
    model_source source;
    failure *failed = convex_open_model(j, &source);
    failed = failed ? failed : mixed_model_read(m, j, &source);
    scanner_close(&source.text);
    return failed;
}

static failure *read_start_rows(csv_table *table, const names *columns, double *start)
{
    int name = 0, value = 0;
    TRY(csv_need(table, "column|variable|name", &name));
    TRY(csv_need(table, "value", &value));
    FOR_ROWS (table) {
        const char *cell = csv_text(table, name);
        int j = names_find(columns, cell);
        /* A result's table puts a quote before a name that looks like a formula. */
        j = j < 0 && cell[0] == '\'' ? names_find(columns, cell + 1) : j;
        if (j < 0 || !isnan(start[j]))
            return scanner_failure(&table->text, "found column \"%s\"%s", cell,
                                   j < 0 ? ", which the model does not have" : " a second time");
        TRY(csv_optional(table, value, -1e20, 1e20, &start[j]));
    }
    return NULL;
}

/* It takes the place of any start in the model's own file. */
static failure *read_start(job *j, convex_model *m)
{
    const input_log inputs = job_input_log(j);
    csv_table table = {0};
    RESIZE(m->start, m->linear.program.columns.count);
    for (size_t k = 0; k < m->start.count; k++)
        m->start.at[k] = NAN;
    failure *failed = csv_open(&table, &inputs, "start", options_text(&j->options, "start"),
                               "column|variable|name");
    failed = failed ? failed : read_start_rows(&table, &m->linear.columns, m->start.at);
    csv_close(&table);
    return failed;
}

/* A file beside the model counts only where blocks would otherwise be sought. */
static failure *read_dec(job *j, solve_state *t, solve_method method, int **row_block)
{
    const linear_model *m = solve_model(t);
    bool automatic = method == METHOD_AUTO && !options_on(&j->options, "no-blocks");
    bool seeks = method == METHOD_LAGRANGIAN || (automatic && program_has_integers(&m->program));
    file_path beside;
    const char *path = seeks ? blocks_dec_path(j, &beside) : options_text(&j->options, "dec");
    scanner text = {0};
    if (!path)
        return NULL;
    NEW(&t->memory, *row_block, m->program.rows.count);
    failure *failed = job_open_input(j, "dec", path, 0, &text);
    failed = failed ? failed : dec_read(m, &text, &j->warnings, *row_block);
    scanner_close(&text);
    return failed;
}

static failure *read_and_plan(job *j, void *state, record *message)
{
    solve_state *t = state;
    const options *o = &j->options;
    convex_model *m = &t->convex.model;
    int *row_block = NULL;
    solve_method method = solve_method_named(options_text(o, "method"));
    TRY(t->build ? t->build(t->arrays, m) : solve_read_model(j, m));
    TRY(t->build ? NULL : read_dec(j, t, method, &row_block));
    if (options_given(o, "start"))
        TRY(read_start(j, m));
    if (solve_plan_is_saved(&j->problem)) {
        TRY(solve_plan_load(&t->plan, &j->problem));
        TRY(solve_plan_check(&t->plan, &m->linear.program));
    } else {
        const notifier *says = options_on(o, "quiet") ? &(notifier){0} : &j->warnings;
        plan_request asked = {method, row_block, options_given(o, "dec"),
                              options_on(o, "no-blocks"), says};
        TRY(solve_plan_choose(&t->plan, m, asked));
        TRY(solve_plan_save(&t->plan, &j->problem));
    }
    return solve_plan_save(&t->plan, message);
}

failure *solve_read(job *j, solve_state *t)
{
    record message = {0};
    failure *failed = job_read_for_all(j, read_and_plan, t, &message);
    failed = failed || j->comm->rank == 0 ? failed : solve_plan_load(&t->plan, &message);
    record_free(&message);
    TRY(comm_agree(j->comm, failed));
    const method_table *table = solve_table_of(&t->plan);
    TRY(table->shares_model ? solve_share_model(t) : NULL);
    return table->scales ? units_agree(j, j->earlier.count > 0, &solve_model(t)->program,
                                       &t->memory, &t->units)
                         : NULL;
}

static void set_count(json_t *object, const char *key, double count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

static void summarise_factor(structure_counts c, json_t *found)
{
    set_count(found, "blocks", c.blocks);
    set_count(found, "linking_rows", c.linking_rows);
    set_count(found, "linking_columns", c.linking_columns);
    set_count(found, "separator_rows", c.separator_rows);
    set_count(found, "variable_bounds", c.variable_bounds);
    set_count(found, "presolved_rows", c.presolved_rows);
    set_count(found, "presolved_columns", c.presolved_columns);
    set_count(found, "factor_entries", c.factor_entries);
    summary_set(found, "factor_flops", round(c.factor_flops));
    json_object_set_new(found, "factor", c.factor ? json_string(c.factor) : json_null());
}

static json_t *summarise_structure(const solve_state *t)
{
    const linked_blocks *l = &t->linked;
    json_t *found = json_object();
    set_count(found, "blocks", 1);
    set_count(found, "linking_rows", 0);
    set_count(found, "linking_columns", 0);
    if (t->convex.method == BY_BARRIER)
        summarise_factor(t->convex.structure, found);
    if (t->plan.method == METHOD_LAGRANGIAN)
        blocks_summarise_structure(&t->blocks, found);
    if (t->plan.method == METHOD_BENDERS) {
        set_count(found, "blocks", solve_plan_column_blocks(&t->plan));
        set_count(found, "linking_columns", (double)l->first.columns.count);
        set_count(found, "master_rows", (double)l->first.rows.count);
    }
    if (t->convex.method == BY_BLOCKS) {
        const partition *p = &t->convex.blocks.partition;
        int linking = 0;
        for (int i = 0; i < t->convex.whole.program.rows; i++)
            linking += p->of_row[i] == LINKING_ROW;
        set_count(found, "blocks", p->count);
        set_count(found, "linking_rows", linking);
    }
    return found;
}

void solve_summarise(const void *state, const outcome *result, json_t *summary)
{
    const solve_state *t = state;
    const linear_model *m = solve_model(t);
    int integer = 0;
    for (int j = 0; j < program_columns(&m->program); j++)
        integer += m->program.columns.at[j].integer;
    CONVEX.summarise(&t->convex, result, summary);
    set_count(summary, "variables", program_columns(&m->program));
    set_count(summary, "constraints", program_rows(&m->program));
    if (integer)
        set_count(summary, "integer_variables", integer);
    if (integer && !isnan(summary_number(summary, m->sense > 0 ? "lower_bound" : "upper_bound")))
        summary_set(summary, "relaxation", m->sense * t->relaxation);
    if (!integer && result->solved)
        json_object_set_new(summary, "vertex", json_boolean(t->vertex));
    if (t->convex.certificate.status != WALRAS_OK)
        set_count(summary, CERTIFICATE_KEY, no_optimum_size(m, &t->convex.certificate));
    json_object_set_new(summary, "structure", summarise_structure(t));
}

failure *solve_write(const void *state, const outcome *result, stored_result *to)
{
    const solve_state *t = state;
    const convex_model *m = &t->convex.model;
    TRY(solve_plan_save(&t->plan, &to->solution));
    if (!result->solved)
        return no_optimum_write(&m->linear, &t->convex.certificate, to);
    TRY(convex_write(&t->convex, result, to));
    if (t->plan.method == METHOD_LAGRANGIAN) {
        RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
        TRY(dec_write(&m->linear, t->plan.row_block.at, to->folder));
    }
    if (!t->plan.integer)
        return NULL;
    double sense = m->linear.sense;
    double bound = sense * summary_number(to->summary, sense > 0 ? "lower_bound" : "upper_bound");
    RECORD_PUT(&to->solution, "lower_bound", &bound, 1);
    RECORD_PUT(&to->solution, "relaxation", &t->relaxation, 1);
    RECORD_PUT(&to->solution, "priced", &(int){t->priced}, 1);
    if (t->priced)
        return NULL;
    TRY(name_table_write(to->folder, convex_table_of(m, TABLE_PRICES), NULL, 1));
    return name_table_write(to->folder, convex_table_of(m, TABLE_REDUCED_COSTS), NULL, 1);
}
