/* Reads MPS. Where the standard is silent, it follows what most solvers do. */
#include "formats/mps/mps.h"

#include "common/base/number.h"
#include "formats/model/unsolvable.h"
#include "formats/mps/mps_quadratic.h"

typedef enum section {
    NAME,
    OBJSENSE,
    OBJNAME,
    ROWS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    ENDATA,
    QUADOBJ, /* one triangle of Q */
    QMATRIX, /* both */
    UNSOLVABLE
} section;

typedef struct heading {
    const char *word;
    section opens;
    unsolvable holds; /* if it has lines, and is refused */
} heading;

/* The first are in the order of the sections. Lazy constraints and cuts are rows like others. */
static const heading HEADINGS[] = {{"NAME", NAME, SOLVABLE},
                                   {"OBJSENSE", OBJSENSE, SOLVABLE},
                                   {"OBJNAME", OBJNAME, SOLVABLE},
                                   {"ROWS", ROWS, SOLVABLE},
                                   {"COLUMNS", COLUMNS, SOLVABLE},
                                   {"RHS", RHS, SOLVABLE},
                                   {"RANGES", RANGES, SOLVABLE},
                                   {"BOUNDS", BOUNDS, SOLVABLE},
                                   {"ENDATA", ENDATA, SOLVABLE},
                                   {"OBJSENS", OBJSENSE, SOLVABLE},
                                   {"LAZYCONS", ROWS, SOLVABLE},
                                   {"USERCUTS", ROWS, SOLVABLE},
                                   {"SOS", UNSOLVABLE, ORDERED_SETS},
                                   {"SETS", UNSOLVABLE, ORDERED_SETS},
                                   {"QUADOBJ", QUADOBJ, QUADRATIC_TERMS},
                                   {"QMATRIX", QMATRIX, QUADRATIC_TERMS},
                                   {"QSECTION", QUADOBJ, QUADRATIC_TERMS},
                                   {"QCMATRIX", UNSOLVABLE, QUADRATIC_TERMS},
                                   {"CSECTION", UNSOLVABLE, CONES},
                                   {"INDICATORS", UNSOLVABLE, INDICATORS},
                                   {"GENCONS", UNSOLVABLE, GENERAL_CONSTRAINTS},
                                   {"PWLOBJ", UNSOLVABLE, PIECEWISE_TERMS},
                                   {"PWLNAM", UNSOLVABLE, PIECEWISE_TERMS},
                                   {"PWLCON", UNSOLVABLE, PIECEWISE_TERMS},
                                   {"PWL", UNSOLVABLE, PIECEWISE_TERMS},
                                   {"SCENARIOS", UNSOLVABLE, SEVERAL_MODELS}};

enum { OBJECTIVE = -1 };
enum { LOWER_GIVEN = 1, UPPER_GIVEN = 2 };

typedef struct mps_reader {
    linear_model *model;
    bool takes_quadratic; /* in the objective */
    bool objective_seen, integer, mirrored;
    int only_in_bounds;   /* how many of the last columns */
    int_list last_column; /* by row: the last that had an entry there */
    int_list given;       /* by column: which of its bounds */
    written_entries quadratic;
} mps_reader;

static failure *read_sense(mps_reader *r, const mps_line *line, int k)
{
    static const char *const SENSES[] = {"MIN",      "MAX",      "MINIMIZE", "MAXIMIZE",
                                         "MINIMISE", "MAXIMISE", NULL};
    int choice = mps_choice(line, k, SENSES);
    r->model->sense = choice % 2 ? -1 : 1;
    return choice < 0 ? mps_expected(line, k, "MIN or MAX") : NULL;
}

/* PuLP states the sense only in a comment at the top. */
static double sense_in_comments(scanner s)
{
    for (scanner_rewind(&s); scanner_next_word(&s) && scanner_accept(&s, '*');
         scanner_skip_line(&s))
        if (scanner_accept_word(&s, "SENSE") && scanner_accept(&s, ':'))
            return scanner_accept_word(&s, "max") ? -1 : 1;
    return 1;
}

/* One of several objectives is followed by a priority, a weight and two tolerances. This looks at
 * the line itself, since the fixed layout would take them for part of the name. */
static bool has_priority(scanner line)
{
    int numbers = 0;
    for (int k = 0; !scanner_at_line_end(&line); k++, scanner_skip_word(&line))
        numbers += k >= 2 && k < 6 && (is_digit(*line.at) || *line.at == '-');
    return numbers == 4;
}

static bool is_first_of(const names *all, const mps_line *line, int k)
{
    return k < line->count && names_count(all) && names_is(all, 0, line->word[k], line->length[k]);
}

static failure *read_row(mps_reader *r, const mps_line *line)
{
    static const char *const KINDS[] = {"N", "L", "G", "E", NULL};
    linear_model *m = r->model;
    int kind = mps_choice(line, 0, KINDS);
    if (kind < 0)
        return mps_expected(line, 0, "a kind of row: N, L, G or E");
    if (line->count < 2)
        return mps_expected(line, 1, "the row's name");
    if (kind == 0 && has_priority(*line->text))
        return model_unsolvable(line->text, SEVERAL_OBJECTIVES);
    TRY(mps_end_line(line, 2));
    const char *name = line->word[1];
    if (kind == 0 && !names_count(&m->objective))
        TRY(names_add(&m->objective, name));
    bool objective = is_first_of(&m->objective, line, 1);
    int i = 0;
    if (!objective)
        TRY(names_find_or_add(&m->rows, name, line->length[1], &i));
    if (objective ? r->objective_seen : (size_t)i < m->forms.count)
        return scanner_failure(line->text, "found a second row named \"%s\"", name);
    if (objective) {
        r->objective_seen = true;
        m->rows_before_objective = names_count(&m->rows);
        return NULL;
    }
    APPEND(r->last_column, -1);
    APPEND(m->forms, (row_form){KINDS[kind][0], 0, NAN});
    return NULL;
}

static failure *find_row(const mps_reader *r, const mps_line *line, int k, int *row)
{
    *row = OBJECTIVE;
    if (is_first_of(&r->model->objective, line, k))
        return NULL;
    return mps_name(line, k, "the name of a row", &r->model->rows, row);
}

static failure *read_marker(mps_reader *r, const mps_line *line)
{
    static const char *const MARKS[] = {"'INTEND'", "'INTORG'", "INTEND", "INTORG", NULL};
    if (strcasestr(line->word[line->count - 1], "SOSORG"))
        return model_unsolvable(line->text, ORDERED_SETS);
    int mark = mps_choice(line, 2, MARKS);
    r->integer = mark % 2;
    return mark < 0 ? mps_expected(line, 2, "'INTORG' or 'INTEND'") : NULL;
}

/* Adds the column if it is new. Most lines go on with the last one. */
static failure *find_column(mps_reader *r, const mps_line *line, int k, int *j, bool *is_new)
{
    *j = (int)r->given.count - 1;
    if (*j < 0 || !names_is(&r->model->columns, *j, line->word[k], line->length[k]))
        TRY(linear_model_find_column(r->model, line->word[k], line->length[k], j));
    *is_new = (size_t)*j == r->given.count;
    if (*is_new)
        APPEND(r->given, 0);
    return NULL;
}

static failure *read_entries(mps_reader *r, const mps_line *line)
{
    linear_model *m = r->model;
    if (mps_word_is(line, 1, "'MARKER'") || mps_word_is(line, 2, "'MARKER'") ||
        (mps_word_is(line, 1, "MARKER") && !mps_is_number(line, 2)))
        return read_marker(r, line);
    int j = 0;
    bool is_new = false;
    TRY(find_column(r, line, 0, &j, &is_new));
    if (is_new) {
        m->program.columns.at[j].integer = r->integer;
    } else if (j != names_count(&m->columns) - 1) {
        return scanner_failure(line->text, "found column \"%s\" again, after others",
                               line->word[0]);
    }
    for (int k = 1; k == 1 || k < line->count; k += 2) {
        int i = 0;
        double value = 0;
        TRY(find_row(r, line, k, &i));
        TRY(mps_number(line, k + 1, "a coefficient", &value));
        /* NOLINTNEXTLINE(*.NullDereference): a row that has a name has a place. */
        if (i == OBJECTIVE ? m->program.columns.at[j].cost != 0 : r->last_column.at[i] == j)
            return scanner_failure(line->text,
                                   "found a second entry of column \"%s\" in row \"%s\"",
                                   line->word[0], line->word[k]);
        if (i == OBJECTIVE) {
            m->program.columns.at[j].cost = value;
        } else {
            r->last_column.at[i] = j;
            APPEND(m->program.entries, (linear_entry){i, j, value});
        }
    }
    return NULL;
}

static failure *is_first_set(mps_reader *r, section in, const mps_line *line, int k, bool *first)
{
    names *sets = &r->model->sets[in - RHS];
    int number = 0;
    if (!is_first_of(sets, line, k))
        TRY(names_find_or_add(sets, line->word[k], line->length[k], &number));
    *first = number == 0;
    return NULL;
}

static failure *read_sides(mps_reader *r, const mps_line *line, section in)
{
    linear_model *m = r->model;
    bool counts = true;
    if (line->count % 2)
        TRY(is_first_set(r, in, line, 0, &counts));
    for (int k = line->count % 2; k < 2 || k < line->count; k += 2) {
        int i = 0;
        double value = 0;
        TRY(find_row(r, line, k, &i));
        TRY((i == OBJECTIVE ? mps_number : mps_bound)(line, k + 1, "a number", &value));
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

/* Some writers leave out the set's name, and some give a value where none is needed. */
static bool bound_names_set(const mps_reader *r, const mps_line *line, bool needs_value)
{
    const linear_model *m = r->model;
    if (line->count != 3)
        return line->count > 3;
    bool second_is_column = names_find(&m->columns, line->word[2]) >= 0;
    if (second_is_column && !needs_value)
        return true;
    bool first_is_column = names_find(&m->columns, line->word[1]) >= 0;
    if (second_is_column)
        return (!first_is_column && !mps_is_number(line, 2)) ||
               names_find(&m->sets[BOUND_SETS], line->word[1]) >= 0;
    return !first_is_column &&
           (!mps_is_number(line, 2) || names_find(&m->sets[BOUND_SETS], line->word[1]) >= 0);
}

static failure *read_bound(mps_reader *r, const mps_line *line)
{
    static const char *const KINDS[] = {"UP", "UI", "LO", "LI", "FX", "FR", "MI", "PL", "BV", NULL};
    int kind = mps_choice(line, 0, KINDS);
    if (mps_word_is(line, 0, "SC") || mps_word_is(line, 0, "SI"))
        return model_unsolvable(line->text, SEMI_CONTINUOUS);
    if (kind < 0)
        return mps_expected(line, 0, "a kind of bound: UP, LO, FX, FR, MI, PL, BV, LI or UI");
    bool counts = true, named = bound_names_set(r, line, kind < FR);
    if (named)
        TRY(is_first_set(r, BOUNDS, line, 1, &counts));
    if (line->count < 2)
        return mps_expected(line, 1, "the name of a column");
    double value = 0;
    int j = 0;
    bool is_new = false;
    TRY(find_column(r, line, 1 + named, &j, &is_new));
    if (kind < FR || (is_new && line->count > 2 + named))
        TRY(mps_bound(line, 2 + named, "a bound", &value));
    r->only_in_bounds += is_new;
    if (counts)
        set_bound(r, j, (bound_kind)kind, value);
    return mps_end_line(line, 4);
}

static failure *read_data(mps_reader *r, const mps_line *line, section in, int k)
{
    switch (in) {
    case OBJSENSE:
        return read_sense(r, line, k);
    case OBJNAME:
        return names_add(&r->model->objective, line->word[k]);
    case ROWS:
        return read_row(r, line);
    case COLUMNS:
        return read_entries(r, line);
    case RHS:
    case RANGES:
        return read_sides(r, line, in);
    case BOUNDS:
        return read_bound(r, line);
    case QUADOBJ:
    case QMATRIX:
        return mps_read_quadratic(line, &r->model->columns, in == QMATRIX, &r->quadratic);
    default:
        return mps_expected(line, 0, "a section of an MPS file, such as ROWS");
    }
}

static void forget(mps_reader *r)
{
    free(r->last_column.at);
    free(r->given.at);
    free(r->quadratic.at);
    *r = (mps_reader){.model = r->model, .takes_quadratic = r->takes_quadratic};
}

static const heading *find_heading(const mps_line *line)
{
    for (size_t h = 0; h < COUNT_OF(HEADINGS); h++)
        if (mps_word_is(line, 0, HEADINGS[h].word))
            return &HEADINGS[h];
    return NULL;
}

/* Whether a line that starts like a comment is an entry instead. */
static bool is_entry(const mps_reader *r, const mps_line *line, section in,
                     const names *const *rows)
{
    const names *const columns[] = {&r->model->columns, NULL};
    if (in == QUADOBJ || in == QMATRIX)
        return mps_is_name(line, 0, columns) && mps_is_number(line, 2);
    if (in < COLUMNS || in > RANGES)
        return false;
    bool has_name = line->word[0][strspn(line->word[0], "*$")];
    if (in != COLUMNS && mps_is_name(line, 0, rows))
        return mps_is_number(line, 1);
    if (mps_word_is(line, 1, "'MARKER'"))
        return true;
    return mps_is_number(line, 2) &&
           (mps_is_name(line, 1, rows) ? has_name || in == COLUMNS : has_name && line->count == 3);
}

/* A $ opens a comment wherever it does not open a name. */
static void drop_comment(const mps_reader *r, mps_line *line, section in, const names *const *rows)
{
    static const names *const NONE[] = {NULL};
    const names *const columns[] = {&r->model->columns, NULL};
    if (in >= COLUMNS && in <= RANGES)
        mps_drop_comment(line, mps_is_number(line, 2) && line->count == 3 ? 3 : 1, rows);
    else if (!line->indented && find_heading(line))
        mps_drop_comment(line, mps_word_is(line, 0, "OBJNAME") ? 2 : 1,
                         mps_word_is(line, 0, "QSECTION") ? rows : NONE);
    else if (in == QUADOBJ || in == QMATRIX)
        mps_drop_comment(line, 1, columns);
    else if (in == BOUNDS)
        mps_drop_comment(line, mps_is_name(line, 1, columns) ? 2 : 3, columns);
    else
        mps_drop_comment(line, in == ROWS ? 2 : 1, NONE);
}

/* Moves to the next line that is no comment. `found` is NULL unless that is a heading. */
static failure *next_line(const mps_reader *r, mps_line *line, section in, const heading **found)
{
    const names *const rows[] = {&r->model->rows, &r->model->objective, NULL};
    do
        TRY(mps_next_line(line));
    while (line->count && line->maybe_comment && !is_entry(r, line, in, rows) &&
           (in != OBJNAME || line->count > 1));
    if (!line->plain)
        drop_comment(r, line, in, rows);
    *found = line->count > 1 && in >= ROWS && line->indented ? NULL : find_heading(line);
    /* A set or a column may be named like a section. */
    if (*found && line->count > 2 && in >= ROWS &&
        ((*found)->opens < ENDATA || mps_is_name(line, 1, rows)))
        *found = NULL;
    return NULL;
}

/* QSECTION may name a row, and then it belongs to a constraint. */
static bool is_refused(const mps_reader *r, const mps_line *line, const heading *h)
{
    if (h->opens != QUADOBJ && h->opens != QMATRIX)
        return h->opens == UNSOLVABLE;
    return !r->takes_quadratic || (mps_word_is(line, 0, "QSECTION") && line->count > 1 &&
                                   !is_first_of(&r->model->objective, line, 1));
}

/* Such a section does no harm if it is empty. Moves to the heading after it. */
static failure *skip_unsolvable(const mps_reader *r, mps_line *line, const heading **h)
{
    while (*h && is_refused(r, line, *h)) {
        const heading *refused = *h;
        scanner at = *line->text;
        TRY(next_line(r, line, UNSOLVABLE, h));
        if (!*h)
            return scanner_failure(
                &at, "found a section %s, with %s, which Walras cannot solve from this format",
                refused->word, unsolvable_name(refused->holds));
    }
    return NULL;
}

/* Older files put quadratic terms in a second part, after ENDATA. */
static failure *read_rest(mps_reader *r, mps_line *line)
{
    for (section in = ENDATA; line->count;) {
        const heading *h = NULL;
        TRY(next_line(r, line, in, &h));
        if (h && h->holds == QUADRATIC_TERMS)
            TRY(skip_unsolvable(r, line, &h));
        if (h)
            in = h->opens == QUADOBJ || h->opens == QMATRIX ? h->opens : ENDATA;
        else if (in != ENDATA)
            TRY(line->count ? read_data(r, line, in, 0) : mps_expected(line, 0, "ENDATA"));
    }
    return NULL;
}

static failure *read_sections(mps_line *line, void *context)
{
    mps_reader *r = context;
    forget(r);
    linear_model_free(r->model);
    linear_model_reserve(r->model, line->text->text.count);
    r->model->sense = sense_in_comments(*line->text);
    for (section in = NAME; in != ENDATA;) {
        const heading *h = NULL;
        TRY(next_line(r, line, in, &h));
        if (!line->count)
            return mps_expected(line, 0, "ENDATA");
        TRY(skip_unsolvable(r, line, &h));
        in = h ? h->opens : in;
        if (!h || (line->count > 1 && (in == OBJSENSE || in == OBJNAME)))
            TRY(read_data(r, line, in, h != NULL));
    }
    return read_rest(r, line);
}

/* Someone may have meant to strike an entry out. */
static void warn_of_stars(const names *columns, const char *path, const notifier *warnings)
{
    for (int j = 0; j < names_count(columns); j++) {
        const char *name = names_at(columns, j);
        if (*name == '*' && names_find(columns, name + 1) >= 0) {
            notify(warnings,
                   "%s: \"%s\" is read as a column; a comment has its * in the first position of "
                   "the line",
                   path, name);
            return;
        }
    }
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
    if (r->mirrored)
        notify(warnings,
               "%s: the quadratic section has both triangles of Q, which are read as in QMATRIX "
               "and not added up",
               path);
    warn_of_stars(&r->model->columns, path, warnings);
    if (r->only_in_bounds)
        notify(warnings,
               "%s: columns that are only in BOUNDS, such as \"%s\", have no entries (%d)", path,
               names_at(&r->model->columns, (int)r->given.count - r->only_in_bounds),
               r->only_in_bounds);
    for (int s = RHS; s <= BOUNDS; s++)
        if (names_count(&r->model->sets[s - RHS]) > 1)
            notify(warnings, "%s: of the sets in %s, only the first is used: %s", path,
                   HEADINGS[s].word, names_at(&r->model->sets[s - RHS], 0));
}

failure *mps_read(linear_model *m, scanner *text, bool quadratic, const notifier *warnings)
{
    mps_reader r = {.model = m, .takes_quadratic = quadratic};
    failure *failed = mps_try_layouts(text, read_sections, &r);
    failed = failed ? failed : mps_finish_quadratic(m, &r.quadratic, text->path, &r.mirrored);
    if (!failed)
        apply_conventions(&r, text->path, warnings);
    forget(&r);
    return failed;
}
