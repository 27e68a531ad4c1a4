#include "problems/blocks/blocks.h"

#include "problems/blocks/study.h"
#include "problems/models/conflict.h"
#include "problems/result.h"

static const option_spec BLOCKS_OPTIONS[] = {
    {"model", OPTION_INPUT, OPTION_STEERS, "MODEL", NULL, "a linear or integer program"},
    {"dec", OPTION_INPUT, OPTION_STEERS, "[DEC]", NULL,
     "its blocks (default: the .dec file beside it, or else they are sought)"},
    {"find-blocks", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "seek the blocks even if a .dec file is beside the model"},
    SEARCH_OPTIONS,
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|mps|lp", "auto", "the format of the model"},
    {0}};

static failure *load(job *j, void *study, decomposition *d)
{
    blocks_study *t = study;
    TRY(blocks_read(j, t));
    *d = t->split.relaxation.engine;
    d->integer = t->integer;
    d->maximises = t->model.sense < 0;
    return job_warm_start(j, "prices", d->price_count, &t->memory, &d->start);
}

static failure *prepare(const job *j, void *study, bool resumed, settings *s, decomposition *d)
{
    (void)j, (void)resumed, (void)d;
    const blocks_study *t = study;
    /* An integer solution must come within the gap of this bound too. */
    s->gap /= t->integer ? 2 : 1;
    return linear_model_check_bounds(&t->model);
}

/* The multipliers of the master's LP mix the blocks' solutions into one that meets all rows. */
static failure *recover(blocks_study *t, outcome *result)
{
    cut_model *lp = &t->split.relaxation.model;
    model_vertex last = {result->groups, .bound = INFINITY};
    if (isfinite(result->last.lower_bound))
        TRY(cut_model_solve(lp, &result->cuts, &last));
    result->solved = isfinite(last.bound);
    if (!result->solved) {
        result->last.upper_bound = result->last.gap = INFINITY;
        return NULL;
    }
    NEW(&t->memory, t->decisions, t->model.program.columns.count);
    TRY(split_mix(&t->split, &lp->proof, t->decisions));
    outcome_set_objective(result,
                          program_cost(&t->model.program, t->decisions) + t->model.constant);
    return NULL;
}

static failure *conclude(const job *j, void *study, const settings *s, outcome *result,
                         failure *verdict)
{
    blocks_study *t = study;
    TRY(conflict_explain(j->team, &t->split.relaxation, s, split_price_names(&t->split), 1,
                         verdict));
    if (t->integer)
        return blocks_search(j, t, s, result);
    return team_agree(j->team, j->team->rank == 0 ? recover(t, result) : NULL);
}

static void release(void *study)
{
    blocks_free(study);
}

static void summarise(const void *study, const outcome *result, json_t *summary)
{
    const blocks_study *t = study;
    const split *s = &t->split;
    if (t->integer && result->solved) {
        search_summarise(&t->search, result, summary);
        summary_set(summary, "relaxation", t->model.sense * t->search.relaxation);
    }
    json_object_set_new(summary, "blocks", json_integer(s->blocks));
    json_object_set_new(summary, "distinct_blocks", json_integer(s->block_kinds));
    json_object_set_new(summary, "linking_rows", json_integer(s->linking_rows));
    json_object_set_new(summary, "linking_columns", json_integer(s->shared_columns));
    json_object_set_new(summary, "master_columns", json_integer((int)s->parts.count - s->blocks));
}

static failure *write_prices(const blocks_study *t, const double *price, const char *folder,
                             arena *scratch)
{
    const split *s = &t->split;
    int *rows = NULL, count = 0;
    double *sums = NULL;
    NEW(scratch, rows, s->origins.count);
    NEW(scratch, sums, s->origins.count);
    for (size_t i = 0; i < s->origins.count && s->origins.at[i].row >= 0; i++) {
        if (!count || rows[count - 1] != s->origins.at[i].row)
            rows[count++] = s->origins.at[i].row;
        sums[count - 1] += price[i];
    }
    name_table table = {PRICES_FILE, "row,price", &t->model.rows, rows, count};
    return table_write(folder, table, sums, t->model.sense);
}

static failure *write_solution(const void *study, const outcome *result, stored_result *to)
{
    const blocks_study *t = study;
    const linear_program *p = &t->model.program;
    RECORD_PUT(&to->solution, "decisions", t->decisions, t->decisions ? p->columns.count : 0);
    RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    RECORD_PUT(&to->solution, "row_block", t->row_block, p->rows.count);
    TRY(table_write(to->folder, blocks_decision_table(t), t->decisions, 1));
    TRY(dec_write(&t->model, t->row_block, to->folder));
    arena scratch = {0};
    failure *failed = write_prices(t, result->price, to->folder, &scratch);
    arena_free(&scratch);
    return failed;
}

const family BLOCKS = {.name = "blocks",
                       .purpose = "a linear or integer program with blocks",
                       .options = BLOCKS_OPTIONS,
                       .study_size = sizeof(blocks_study),
                       .load = load,
                       .prepare = prepare,
                       .conclude = conclude,
                       .release = release,
                       .summarise = summarise,
                       .write = write_solution,
                       .verify = blocks_verify,
                       .generator_options = FACTORIES_OPTIONS,
                       .generate = factories_generate};
