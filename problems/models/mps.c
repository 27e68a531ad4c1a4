/* Reads MPS. Where the standard is silent, it follows what most solvers do. */
#include "problems/models/cards.h"
#include "problems/models/linear_model.h"

typedef enum section {
    NAME,
    OBJSENSE,
    OBJNAME,
    ROWS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    ENDATA
} section;

static const char *const HEADINGS[] = {
    "NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA",
    /* These are beyond a linear program. */
    "SOS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "INDICATORS", NULL};

enum { OBJECTIVE = -1 };
enum { LOWER_GIVEN = 1, UPPER_GIVEN = 2 };

typedef struct mps_reader {
    linear_model *model;
    bool objective_seen, integer;
    int_list last_column; /* by row: the last that had an entry there */
    int_list given;       /* by column: which of its bounds */
} mps_reader;

static failure *read_sense(mps_reader *r, const cards *c, int k)
{
    static const char *const SENSES[] = {"MIN", "MAX", "MINIMIZE", "MAXIMIZE", NULL};
    int choice = cards_choice(c, k, SENSES);
    r->model->sense = choice % 2 ? -1 : 1;
    return choice < 0 ? cards_expected(c, k, "MIN or MAX") : NULL;
}

static failure *read_row(mps_reader *r, const cards *c)
{
    static const char *const KINDS[] = {"N", "L", "G", "E", NULL};
    linear_model *m = r->model;
    int kind = cards_choice(c, 0, KINDS);
    if (kind < 0)
        return cards_expected(c, 0, "a kind of row: N, L, G or E");
    if (c->count < 2)
        return cards_expected(c, 1, "the row's name");
    TRY(cards_end(c, 2));
    const char *name = c->word[1];
    if (kind == 0 && !names_count(&m->objective))
        TRY(names_add(&m->objective, name));
    bool objective = names_find(&m->objective, name) == 0;
    if (objective ? r->objective_seen : names_find(&m->rows, name) >= 0)
        return scanner_failure(c->text, "found a second row named \"%s\"", name);
    if (objective) {
        r->objective_seen = true;
        m->rows_before_objective = names_count(&m->rows);
        return NULL;
    }
    APPEND(r->last_column, -1);
    return linear_model_add_row(m, name, (row_form){KINDS[kind][0], 0, NAN});
}

static failure *find_row(const mps_reader *r, const cards *c, int k, int *row)
{
    *row = OBJECTIVE;
    if (k < c->count && names_find(&r->model->objective, c->word[k]) == 0)
        return NULL;
    return cards_name(c, k, "the name of a row", &r->model->rows, row);
}

static failure *read_marker(mps_reader *r, const cards *c)
{
    static const char *const MARKS[] = {"'INTEND'", "'INTORG'", "INTEND", "INTORG", NULL};
    int mark = cards_choice(c, 2, MARKS);
    r->integer = mark % 2;
    return mark < 0 ? cards_expected(c, 2, "'INTORG' or 'INTEND'") : NULL;
}

static failure *read_entries(mps_reader *r, const cards *c)
{
    linear_model *m = r->model;
    if (cards_is(c, 1, "'MARKER'") || (cards_is(c, 1, "MARKER") && !cards_is_number(c, 2)))
        return read_marker(r, c);
    int j = names_find(&m->columns, c->word[0]);
    if (j < 0) {
        j = names_count(&m->columns);
        TRY(linear_model_add_column(m, c->word[0]));
        APPEND(r->given, 0);
        m->program.columns.at[j].integer = r->integer;
    } else if (j != names_count(&m->columns) - 1) {
        return scanner_failure(c->text, "found column \"%s\" again, after others", c->word[0]);
    }
    for (int k = 1; k == 1 || (k < c->count && c->word[k][0] != '$'); k += 2) {
        int i = 0;
        double value = 0;
        TRY(find_row(r, c, k, &i));
        TRY(cards_number(c, k + 1, "a coefficient", &value));
        /* NOLINTNEXTLINE(*.NullDereference): a row that has a name has a place. */
        if (i == OBJECTIVE ? m->program.columns.at[j].cost != 0 : r->last_column.at[i] == j)
            return scanner_failure(c->text, "found a second entry of column \"%s\" in row \"%s\"",
                                   c->word[0], c->word[k]);
        if (i == OBJECTIVE) {
            m->program.columns.at[j].cost = value;
        } else {
            r->last_column.at[i] = j;
            TRY(program_add_entry(&m->program, i, j, value));
        }
    }
    return NULL;
}

static failure *is_first_set(mps_reader *r, section in, const char *name, bool *first)
{
    names *sets = &r->model->sets[in - RHS];
    if (names_find(sets, name) < 0)
        TRY(names_add(sets, name));
    *first = names_find(sets, name) == 0;
    return NULL;
}

static failure *read_sides(mps_reader *r, const cards *c, section in)
{
    linear_model *m = r->model;
    bool counts = true;
    if (c->count % 2)
        TRY(is_first_set(r, in, c->word[0], &counts));
    for (int k = c->count % 2; k < 2 || k < c->count; k += 2) {
        int i = 0;
        double value = 0;
        TRY(find_row(r, c, k, &i));
        TRY((i == OBJECTIVE ? cards_number : cards_bound)(c, k + 1, "a number", &value));
        if (counts && i != OBJECTIVE)
            *(in == RHS ? &m->forms.at[i].side : &m->forms.at[i].range) = value;
        else if (counts && in == RHS)
            m->constant = -value;
    }
    return NULL;
}

typedef enum bound_kind { UP, UI, LO, LI, FX, FR, MI, PL, BV } bound_kind;

/* NOLINTBEGIN(*.NullDereference): a column that has a name has a place. */
static void set_bound(mps_reader *r, int j, bound_kind kind, double value)
{
    linear_column *column = &r->model->program.columns.at[j];
    int *given = &r->given.at[j];
    column->integer |= kind == UI || kind == LI || kind == BV;
    if (kind != UP && kind != UI && kind != PL) {
        column->lower = kind == BV ? 0 : kind == FR || kind == MI ? -INFINITY : value;
        *given |= LOWER_GIVEN;
    }
    if (kind != LO && kind != LI && kind != MI) {
        column->upper = kind == BV ? 1 : kind == FR || kind == PL ? INFINITY : value;
        *given |= UPPER_GIVEN;
    }
}
/* NOLINTEND(*.NullDereference) */

static failure *read_bound(mps_reader *r, const cards *c)
{
    static const char *const KINDS[] = {"UP", "UI", "LO", "LI", "FX", "FR", "MI", "PL", "BV", NULL};
    const names *columns = &r->model->columns;
    int kind = cards_choice(c, 0, KINDS), j = 0;
    if (kind < 0)
        return cards_expected(c, 0, "a kind of bound: UP, LO, FX, FR, MI, PL, BV, LI or UI");
    /* Some writers leave out the set's name, and some give a value where none is needed. */
    bool counts = true, named = c->count > 3;
    if (c->count == 3)
        named = names_find(columns, c->word[2]) >= 0 &&
                (kind >= FR || names_find(columns, c->word[1]) < 0);
    if (named)
        TRY(is_first_set(r, BOUNDS, c->word[1], &counts));
    double value = 0;
    TRY(cards_name(c, 1 + named, "the name of a column", columns, &j));
    if (kind < FR)
        TRY(cards_bound(c, 2 + named, "a bound", &value));
    if (counts)
        set_bound(r, j, (bound_kind)kind, value);
    return cards_end(c, 4);
}

static failure *read_data(mps_reader *r, const cards *c, section in, int k)
{
    switch (in) {
    case OBJSENSE:
        return read_sense(r, c, k);
    case OBJNAME:
        return names_add(&r->model->objective, c->word[k]);
    case ROWS:
        return read_row(r, c);
    case COLUMNS:
        return read_entries(r, c);
    case RHS:
    case RANGES:
        return read_sides(r, c, in);
    case BOUNDS:
        return read_bound(r, c);
    default:
        return cards_expected(c, 0, "a section of an MPS file, such as ROWS");
    }
}

static void forget(mps_reader *r)
{
    free(r->last_column.at);
    free(r->given.at);
    *r = (mps_reader){.model = r->model};
}

static failure *read_cards(cards *c, void *context)
{
    mps_reader *r = context;
    forget(r);
    linear_model_free(r->model);
    r->model->sense = 1;
    for (section in = NAME; in != ENDATA;) {
        TRY(cards_next(c));
        if (!c->count)
            return cards_expected(c, 0, "ENDATA");
        int heading = cards_choice(c, 0, HEADINGS);
        /* A set or a column may be named like a section. */
        if (c->count > 1 && in >= ROWS && (c->indented || (c->count > 2 && heading < ENDATA)))
            heading = -1;
        if (heading > ENDATA)
            return scanner_failure(c->text, "found a section %s, expected a linear model",
                                   c->word[0]);
        in = heading < 0 ? in : (section)heading;
        if (heading < 0 || (c->count > 1 && (in == OBJSENSE || in == OBJNAME)))
            TRY(read_data(r, c, in, heading >= 0));
    }
    return NULL;
}

/* Solvers disagree on these, so the user hears what was chosen. */
static void apply_conventions(const mps_reader *r, const char *path, const notifier *warnings)
{
    int binary = 0, unbounded_below = 0;
    for (size_t j = 0; j < r->given.count; j++) {
        linear_column *column = &r->model->program.columns.at[j];
        if (column->integer && !r->given.at[j]) {
            column->upper = 1;
            binary++;
        } else if (column->upper < 0 && !(r->given.at[j] & LOWER_GIVEN)) {
            column->lower = -INFINITY;
            unbounded_below++;
        }
    }
    if (binary)
        notify(warnings, "%s: integer columns without bounds are taken as 0 or 1 (%d)", path,
               binary);
    if (unbounded_below)
        notify(warnings, "%s: columns with only a negative upper bound get no lower bound (%d)",
               path, unbounded_below);
    for (int s = RHS; s <= BOUNDS; s++)
        if (names_count(&r->model->sets[s - RHS]) > 1)
            notify(warnings, "%s: of the sets in %s, only the first is used: %s", path, HEADINGS[s],
                   names_at(&r->model->sets[s - RHS], 0));
}

failure *mps_read(linear_model *m, scanner *text, const notifier *warnings)
{
    mps_reader r = {.model = m};
    failure *failed = cards_read(text, read_cards, &r);
    if (!failed)
        apply_conventions(&r, text->path, warnings);
    forget(&r);
    return failed;
}
