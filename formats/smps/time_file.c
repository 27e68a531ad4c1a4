#include "formats/smps/time_file.h"

#include "formats/mps/mps_line.h"

enum { NO_STAGE = -1 };

/* In the implicit form, a stage runs from its first column and row to those of the next. */
static failure *read_period(smps *p, const mps_line *line, int first[2])
{
    const linear_model *core = &p->core;
    int number = names_count(&p->stage_names), column = 0, row = core->rows_before_objective;
    if (line->count != 1 && line->count != 3)
        return mps_expected(line, line->count < 3 ? 2 : 3,
                            "a column, a row and a period on a line");
    if (names_find(&p->stage_names, line->word[line->count - 1]) >= 0)
        return mps_expected(line, line->count - 1, "a new period");
    TRY(names_add(&p->stage_names, line->word[line->count - 1]));
    if (line->count == 1)
        return NULL;
    TRY(mps_name(line, 0, "a column of the core file", &core->columns, &column));
    if (names_find(&core->objective, line->word[1]) < 0)
        TRY(mps_name(line, 1, "a row of the core file", &core->rows, &row));
    if (number > 0 && (column <= first[0] || row < first[1]))
        return scanner_failure(line->text, "found period %s out of the core file's order",
                               line->word[2]);
    first[0] = number ? column : 0;
    first[1] = number ? row : 0;
    for (size_t j = (size_t)first[0]; j < p->column_stage.count; j++)
        p->column_stage.at[j] = number;
    for (size_t i = (size_t)first[1]; i < p->row_stage.count; i++)
        p->row_stage.at[i] = number;
    return NULL;
}

static failure *read_member(smps *p, const mps_line *line, bool is_row)
{
    int k = 0;
    if (is_row && names_find(&p->core.objective, line->word[0]) == 0)
        return NULL;
    TRY(mps_name(line, 0, is_row ? "a row of the core file" : "a column of the core file",
                 is_row ? &p->core.rows : &p->core.columns, &k));
    return mps_name(line, 1, "a period", &p->stage_names,
                    is_row ? &p->row_stage.at[k] : &p->column_stage.at[k]);
}

static failure *check_stages(smps *p, const mps_line *line)
{
    const linear_model *core = &p->core;
    if (names_count(&p->stage_names) < 2)
        return mps_expected(line, 0, "two periods or more");
    bool any_first = false;
    for (int j = 0; j < names_count(&core->columns); j++) {
        if (p->column_stage.at[j] == NO_STAGE)
            return scanner_failure(line->text, "found no period for column %s",
                                   names_at(&core->columns, j));
        any_first |= p->column_stage.at[j] == 0;
    }
    for (int i = 0; i < names_count(&core->rows); i++)
        if (core->forms.at[i].kind == 'N')
            p->row_stage.at[i] = names_count(&p->stage_names) - 1;
        else if (p->row_stage.at[i] == NO_STAGE)
            return scanner_failure(line->text, "found no period for row %s",
                                   names_at(&core->rows, i));
    return any_first ? NULL : scanner_failure(line->text, "found no column in the first period");
}

/* Moves to the next line that is no comment. A name may start with * or $. */
static failure *next_line(const smps *p, mps_line *line, bool lists_periods)
{
    const linear_model *core = &p->core;
    const names *const known[] = {&core->columns, &core->rows, &core->objective, &p->stage_names,
                                  NULL};
    do
        TRY(mps_next_line(line));
    while (line->count && line->maybe_comment && !mps_is_name(line, 0, known) &&
           !(lists_periods && line->count == 1 && line->word[0][0] == '$' && line->word[0][1]));
    mps_drop_comment(line, lists_periods && mps_is_name(line, 1, known) ? 3 : 1, known);
    return NULL;
}

static failure *read_sections(mps_line *line, void *context)
{
    enum { TIME, NAME, PERIODS, ROWS, COLUMNS, ENDATA };
    static const char *const HEADINGS[] = {"TIME",    "NAME",   "PERIODS", "ROWS",
                                           "COLUMNS", "ENDATA", NULL};
    smps *p = context;
    int first[2] = {0};
    names_free(&p->stage_names);
    RESIZE(p->row_stage, names_count(&p->core.rows));
    RESIZE(p->column_stage, names_count(&p->core.columns));
    memset(p->row_stage.at, NO_STAGE, p->row_stage.count * sizeof(int));
    memset(p->column_stage.at, NO_STAGE, p->column_stage.count * sizeof(int));
    for (int in = TIME; in != ENDATA;) {
        TRY(next_line(p, line, in == PERIODS));
        /* A row, a column or a period may be named like a section. */
        bool is_data = in >= PERIODS &&
                       (line->count > 2 || (line->count == 2 && (line->indented || in > PERIODS)));
        int heading = is_data ? -1 : mps_choice(line, 0, HEADINGS);
        if (heading >= 0)
            in = heading;
        else if (!line->count || in < PERIODS)
            return mps_expected(line, 0, in < PERIODS ? "PERIODS, as in a time file" : "ENDATA");
        else
            TRY(in == PERIODS ? read_period(p, line, first) : read_member(p, line, in == ROWS));
    }
    return check_stages(p, line);
}

failure *smps_read_time(smps *p, scanner *text)
{
    return mps_try_layouts(text, read_sections, p);
}
