#include "problems/stochastic/io.h"

#include "formats/smps/smps.h"
#include "problems/linear_support/input_texts.h"
#include "problems/linear_support/units.h"
#include "problems/stochastic/model.h"

/* Puts the core's text into the record, and its path into `listed`, with any others of a list. */
static failure *gather_core(job *j, scanner *s, file_path listed[SMPS_FILES], record *texts)
{
    const char *path = options_text(&j->options, "core");
    TRY(scanner_open(s, path, 0));
    if (smps_is_list(*s)) {
        TRY(job_note_hash(j, "list", path, s->hash));
        TRY(smps_read_list(s, listed));
        return input_text_read(j, "core", listed[SMPS_CORE].text, texts);
    }
    snprintf(listed[SMPS_CORE].text, PATH_SIZE, "%s", path);
    TRY(job_note_hash(j, "core", path, s->hash));
    return input_text_put(texts, "core", path, s->text.at);
}

static failure *smps_gather(job *j, void *unused, record *texts)
{
    file_path listed[SMPS_FILES] = {0};
    scanner first = {0};
    (void)unused;
    failure *failed = gather_core(j, &first, listed, texts);
    scanner_close(&first);
    TRY(failed);
    for (smps_file f = SMPS_TIME; f < SMPS_FILES; f++) {
        const char *path = options_text(&j->options, SMPS_FILE_NAMES[f]);
        if (!path && !listed[f].text[0])
            TRY(smps_find_beside(listed[SMPS_CORE].text, f, &listed[f]));
        TRY(input_text_read(j, SMPS_FILE_NAMES[f], path ? path : listed[f].text, texts));
    }
    return NULL;
}

static failure *smps_parse(smps *p, const record *texts, const notifier *warnings)
{
    scanner text[SMPS_FILES];
    for (int f = 0; f < SMPS_FILES; f++)
        TRY(input_text_view(texts, SMPS_FILE_NAMES[f], &text[f]));
    return smps_read(p, text, warnings);
}

/* One pass over more scenarios than this takes minutes at best. */
static const double MOST_SCENARIOS = 1e7;

static failure *choose_sample(const job *j, stochastic_state *t)
{
    event_tree *future = &t->model.tree;
    double all = events_scenarios(future);
    future->sample = options_integer(&j->options, "sample", 0);
    future->seed = (uint64_t)options_integer(&j->options, "seed", 0);
    double scenarios = events_scenarios(future);
    t->sampled = scenarios < all;
    if (scenarios <= MOST_SCENARIOS)
        return NULL;
    const char *core = options_text(&j->options, "core");
    int branchings = events_stages(future) - 1;
    double suggested = fmax(2, floor(fmin(1000, pow(MOST_SCENARIOS / 100, 1.0 / branchings))));
    if (isinf(scenarios))
        return failure_new(WALRAS_BAD_INPUT,
                           "%s has too many scenarios to count; draw some, as with --sample %.0f",
                           core, suggested);
    return failure_new(
        WALRAS_BAD_INPUT,
        "%s has %.3g scenarios%s, and the limit is %.3g; draw fewer, as with --sample %.0f", core,
        scenarios, t->sampled ? " in the sample" : "", MOST_SCENARIOS, suggested);
}

static stochastic_method method_of(const options *o)
{
    return options_is(o, "method", "auto")     ? STOCHASTIC_AUTO
           : options_is(o, "method", "dual")   ? STOCHASTIC_DUAL
           : options_is(o, "method", "saddle") ? STOCHASTIC_SADDLE
                                               : STOCHASTIC_BENDERS;
}

stochastic_settings stochastic_settings_of(const job *j)
{
    const options *o = &j->options;
    return (stochastic_settings){.comm = j->comm,
                                 .warnings = &j->warnings,
                                 .search = search_options_of(j),
                                 .groups = options_integer(o, "groups", 0),
                                 .batches = options_integer(o, "batches", 0),
                                 .replications = options_integer(o, "replications", 0),
                                 .value_of_information = options_on(o, "value-of-information")};
}

failure *stochastic_apply_options(const job *j, stochastic_state *t)
{
    TRY(choose_sample(j, t));
    return stochastic_choose_method(t, method_of(&j->options));
}

static failure *parse(const job *j, stochastic_state *t, const record *texts)
{
    TRY(linear_require());
    TRY(smps_parse(&t->model, texts, j->comm->rank == 0 ? &j->warnings : &(notifier){0}));
    return stochastic_apply_options(j, t);
}

typedef struct job_units {
    job *job;
    bool resumed;
} job_units;

/* A job keeps its units in its checkpoints. */
static failure *units_of_job(void *context, const linear_program *p, arena *owner,
                             linear_scaling *units)
{
    const job_units *from = context;
    return units_agree(from->job, from->resumed, p, owner, units);
}

failure *stochastic_read(job *j, stochastic_state *t, bool resumed)
{
    record texts = {0};
    failure *failed = job_read_for_all(j, smps_gather, NULL, &texts);
    failed = failed ? failed : comm_agree(j->comm, parse(j, t, &texts));
    record_free(&texts);
    return failed ? failed : stochastic_scale(t, j->comm, units_of_job, &(job_units){j, resumed});
}

name_table stochastic_decision_table(const stochastic_state *t)
{
    return (name_table){DECISIONS_FILE, "column,value", &t->model.core.columns,
                        t->model.first_columns.at, t->columns};
}

name_table stochastic_price_table(const stochastic_state *t)
{
    return (name_table){PRICES_FILE, "row,price", &t->model.core.rows, t->model.first_rows.at,
                        (int)t->model.first_rows.count};
}

/* A copy of `count` values, each times its unit to this power. The units repeat after `period`. */
static failure *in_own_units(const double *values, int count, const double *units, int period,
                             double power, arena *owner, double **own)
{
    if (values)
        NEW(owner, *own, count);
    for (int k = 0; values && k < count; k++)
        (*own)[k] = values[k] * pow(units[k % period], power);
    return NULL;
}

const char *const STORED_FIGURES[] = {"lower_estimate",
                                      "lower_estimate_error",
                                      "upper_estimate",
                                      "upper_estimate_error",
                                      "eev",
                                      NULL};

/* The figures that `verify` does not compute again, so that it can hold the summary to them. */
static failure *keep_figures(stored_result *to)
{
    for (const char *const *key = STORED_FIGURES; *key; key++) {
        double value = summary_number(to->summary, *key);
        if (json_object_get(to->summary, *key))
            RECORD_PUT(&to->solution, *key, &value, 1);
    }
    return NULL;
}

static failure *write_in_own_units(const stochastic_state *t, const outcome *result,
                                   stored_result *to, arena *scratch)
{
    const double *unit = t->units.column;
    double *decisions = NULL, *slopes = NULL, *row_prices = NULL, sense = t->model.core.sense;
    double bound = sense > 0 ? result->last.lower_bound : -result->last.upper_bound;
    int n = t->columns, rows = program_rows(&t->first_stage);
    TRY(in_own_units(t->decisions, n, unit, n, 1, scratch, &decisions));
    TRY(in_own_units(t->proof.slopes, t->proof.groups * n, unit, n, -1, scratch, &slopes));
    TRY(in_own_units(t->row_prices, rows, t->units.row, rows, 1, scratch, &row_prices));
    RECORD_PUT(&to->solution, "decisions", decisions, decisions ? n : 0);
    RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    RECORD_PUT(&to->solution, "bound", &bound, 1);
    RECORD_PUT(&to->solution, "proven_by_slopes", &t->proof.bound, 1);
    RECORD_PUT(&to->solution, "slopes", slopes, t->proof.groups * n);
    if (row_prices)
        RECORD_PUT(&to->solution, "row_prices", row_prices, rows);
    TRY(keep_figures(to));
    TRY(name_table_write(to->folder, stochastic_decision_table(t), decisions, 1));
    return name_table_write(to->folder, stochastic_price_table(t), row_prices, sense);
}

failure *stochastic_write(const void *state, const outcome *result, stored_result *to)
{
    arena scratch = {0};
    failure *failed = write_in_own_units(state, result, to, &scratch);
    arena_free(&scratch);
    return failed;
}
