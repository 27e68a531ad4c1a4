#include "problems/blocks/io.h"

#include "common/io/endings.h"
#include "formats/model_file/model_file.h"
#include "problems/blocks/solve.h"
#include "problems/linear_support/input_texts.h"
#include "problems/linear_support/units.h"

const char *blocks_dec_path(const job *j, file_path *beside)
{
    static const char *const ENDINGS[] = {"dec", NULL};
    const char *given = options_text(&j->options, "dec");
    bool had_none = j->earlier.count && !record_text(&j->earlier, "hash of dec");
    if (given || had_none || options_on(&j->options, "find-blocks"))
        return given;
    return path_find_sibling(options_text(&j->options, "model"), ENDINGS, beside) ? beside->text
                                                                                  : NULL;
}

static failure *gather(job *j, void *unused, record *texts)
{
    file_path beside;
    const char *dec = blocks_dec_path(j, &beside);
    (void)unused;
    TRY(input_text_read(j, "model", options_text(&j->options, "model"), texts));
    return dec ? input_text_read(j, "dec", dec, texts) : NULL;
}

static failure *parse(const job *j, blocks_state *t, const record *texts)
{
    const notifier *warnings = j->comm->rank == 0 ? &j->warnings : &(notifier){0};
    scanner text;
    TRY(linear_require());
    TRY(input_text_view(texts, "model", &text));
    TRY(linear_model_read(&t->model, &text, options_text(&j->options, "format"), warnings));
    t->integer = program_has_integers(&t->model.program);
    NEW(&t->memory, t->row_block, t->model.program.rows.count);
    if (!record_text(texts, "dec"))
        return NULL;
    TRY(input_text_view(texts, "dec", &text));
    return dec_read(&t->model, &text, warnings, t->row_block);
}

/* Another version of METIS may find other blocks, so a resumed run takes them from its checkpoint.
 */
static failure *find_blocks(blocks_state *t, record *known, record *message)
{
    size_t rows = t->model.program.rows.count;
    if (!record_view(known, "row_block", FIELD_INT, rows)) {
        TRY(blocks_detect(&t->model.program, t->row_block));
        RECORD_PUT(known, "row_block", t->row_block, rows);
    }
    RECORD_GET(known, "row_block", t->row_block, rows);
    RECORD_PUT(message, "row_block", t->row_block, rows);
    return NULL;
}

static failure *read_model(job *j, blocks_state *t, bool resumed, record *message)
{
    const comm *all = j->comm;
    TRY(job_read_for_all(j, gather, NULL, message));
    TRY(comm_agree(all, parse(j, t, message)));
    bool given = record_text(message, "dec");
    if (!given) {
        message->count = 0;
        TRY(comm_agree(all, all->rank == 0 ? find_blocks(t, &j->problem, message) : NULL));
        TRY(comm_agree(all, comm_broadcast(all, 0, message)));
        RECORD_GET(message, "row_block", t->row_block, t->model.program.rows.count);
    }
    TRY(units_agree(j, resumed, &t->model.program, &t->memory, &t->units));
    TRY(comm_agree(all, blocks_split(t)));
    if (!given && all->rank == 0 && !j->earlier.count)
        notify(&j->warnings, "without a .dec file, found %d block%s and %d linking row%s among %d",
               t->split.blocks, t->split.blocks == 1 ? "" : "s", t->split.linking_rows,
               t->split.linking_rows == 1 ? "" : "s", program_rows(&t->model.program));
    return NULL;
}

failure *blocks_read(job *j, blocks_state *t, bool resumed)
{
    record message = {0};
    failure *failed = read_model(j, t, resumed, &message);
    record_free(&message);
    return failed;
}

name_table blocks_decision_table(const blocks_state *t)
{
    return (name_table){DECISIONS_FILE, "column,value", &t->model.columns, NULL,
                        program_columns(&t->model.program)};
}

failure *blocks_price_table(const blocks_state *t, const double *price, arena *owner,
                            name_table *table, double **values)
{
    const split *s = &t->split;
    int *rows = NULL, count = 0;
    NEW(owner, rows, s->origins.count);
    NEW(owner, *values, s->origins.count);
    for (size_t i = 0; i < s->origins.count && s->origins.at[i].row >= 0; i++) {
        if (!count || rows[count - 1] != s->origins.at[i].row)
            rows[count++] = s->origins.at[i].row;
        (*values)[count - 1] += price[i];
    }
    *table = (name_table){PRICES_FILE, "row,price", &t->model.rows, rows, count};
    return NULL;
}

void blocks_summarise_structure(const blocks_state *t, json_t *summary)
{
    const split *s = &t->split;
    json_object_set_new(summary, "blocks", json_integer(s->blocks));
    json_object_set_new(summary, "distinct_blocks", json_integer(s->block_kinds));
    json_object_set_new(summary, "linking_rows", json_integer(s->linking_rows));
    json_object_set_new(summary, "linking_columns", json_integer(s->shared_columns));
    json_object_set_new(summary, "master_columns", json_integer((int)s->parts.count - s->blocks));
}

static failure *write_prices(const blocks_state *t, const double *price, const char *folder,
                             arena *scratch)
{
    name_table table = {0};
    double *sums = NULL;
    TRY(blocks_price_table(t, price, scratch, &table, &sums));
    return name_table_write(folder, table, sums, t->model.sense);
}

failure *blocks_write(const void *state, const outcome *result, stored_result *to)
{
    const blocks_state *t = state;
    const linear_program *p = &t->model.program;
    RECORD_PUT(&to->solution, "decisions", t->decisions, t->decisions ? p->columns.count : 0);
    RECORD_PUT(&to->solution, "prices", result->price, result->price_count);
    RECORD_PUT(&to->solution, "row_block", t->row_block, p->rows.count);
    if (t->integer)
        RECORD_PUT(&to->solution, "relaxation", &t->search.relaxation, 1);
    TRY(name_table_write(to->folder, blocks_decision_table(t), t->decisions, 1));
    TRY(dec_write(&t->model, t->row_block, to->folder));
    arena scratch = {0};
    failure *failed = write_prices(t, result->price, to->folder, &scratch);
    arena_free(&scratch);
    return failed;
}
