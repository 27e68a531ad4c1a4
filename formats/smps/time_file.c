/* Reads the time file, which gives each row and column its stage. */
#include "formats/mps/mps_line.h"
#include "formats/smps/smps_program.h"

enum { NO_STAGE = -1 };

/* In the implicit form, a stage runs from its first column and row to those of the next. */
static failure *read_period(smps *p, const cards *c, int first[2])
{
    const linear_model *core = &p->core;
    int number = names_count(&p->stage_names), column = 0, row = core->rows_before_objective;
    if (c->count != 1 && c->count != 3)
        return cards_expected(c, c->count < 3 ? 2 : 3, "a column, a row and a period on a line");
    if (names_find(&p->stage_names, c->word[c->count - 1]) >= 0)
        return cards_expected(c, c->count - 1, "a new period");
    TRY(names_add(&p->stage_names, c->word[c->count - 1]));
    if (c->count == 1)
        return NULL;
    TRY(cards_name(c, 0, "a column of the core file", &core->columns, &column));
    if (names_find(&core->objective, c->word[1]) < 0)
        TRY(cards_name(c, 1, "a row of the core file", &core->rows, &row));
    if (number > 0 && (column <= first[0] || row < first[1]))
        return scanner_failure(c->text, "found period %s out of the core file's order", c->word[2]);
    first[0] = number ? column : 0;
    first[1] = number ? row : 0;
    for (size_t j = (size_t)first[0]; j < p->column_stage.count; j++)
        p->column_stage.at[j] = number;
    for (size_t i = (size_t)first[1]; i < p->row_stage.count; i++)
        p->row_stage.at[i] = number;
    return NULL;
}

static failure *read_member(smps *p, const cards *c, bool is_row)
{
    int k = 0;
    if (is_row && names_find(&p->core.objective, c->word[0]) == 0)
        return NULL;
    TRY(cards_name(c, 0, is_row ? "a row of the core file" : "a column of the core file",
                   is_row ? &p->core.rows : &p->core.columns, &k));
    return cards_name(c, 1, "a period", &p->stage_names,
                      is_row ? &p->row_stage.at[k] : &p->column_stage.at[k]);
}

static failure *check_stages(smps *p, const cards *c)
{
    const linear_model *core = &p->core;
    if (names_count(&p->stage_names) < 2)
        return cards_expected(c, 0, "two periods or more");
    bool any_first = false;
    for (int j = 0; j < names_count(&core->columns); j++) {
        if (p->column_stage.at[j] == NO_STAGE)
            return scanner_failure(c->text, "found no period for column %s",
                                   names_at(&core->columns, j));
        any_first |= p->column_stage.at[j] == 0;
    }
    for (int i = 0; i < names_count(&core->rows); i++)
        if (core->forms.at[i].kind == 'N')
            p->row_stage.at[i] = names_count(&p->stage_names) - 1;
        else if (p->row_stage.at[i] == NO_STAGE)
            return scanner_failure(c->text, "found no period for row %s", names_at(&core->rows, i));
    return any_first ? NULL : scanner_failure(c->text, "found no column in the first period");
}

/* Moves to the next line that is no comment. A name may start with * or $. */
static failure *next_line(const smps *p, cards *c, bool lists_periods)
{
    const linear_model *core = &p->core;
    const names *const known[] = {&core->columns, &core->rows, &core->objective, &p->stage_names,
                                  NULL};
    do
        TRY(cards_next(c));
    while (c->count && c->doubtful && !cards_is_name(c, 0, known) &&
           !(lists_periods && c->count == 1 && c->word[0][0] == '$' && c->word[0][1]));
    cards_drop_comment(c, lists_periods && cards_is_name(c, 1, known) ? 3 : 1, known);
    return NULL;
}

static failure *read_cards(cards *c, void *context)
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
        TRY(next_line(p, c, in == PERIODS));
        /* A row, a column or a period may be named like a section. */
        bool is_data =
            in >= PERIODS && (c->count > 2 || (c->count == 2 && (c->indented || in > PERIODS)));
        int heading = is_data ? -1 : cards_choice(c, 0, HEADINGS);
        if (heading >= 0)
            in = heading;
        else if (!c->count || in < PERIODS)
            return cards_expected(c, 0, in < PERIODS ? "PERIODS, as in a time file" : "ENDATA");
        else
            TRY(in == PERIODS ? read_period(p, c, first) : read_member(p, c, in == ROWS));
    }
    return check_stages(p, c);
}

failure *smps_read_time(smps *p, scanner *text)
{
    return cards_read(text, read_cards, p);
}
