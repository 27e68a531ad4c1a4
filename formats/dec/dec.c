#include "formats/dec/dec.h"

#include "common/base/number.h"
#include "common/base/ranking.h"
#include "common/io/files.h"
#include "common/io/tidy.h"

#include <limits.h>

/* What the names after a keyword are, where they are not the rows of a block. */
enum { NO_SECTION = -2, COLUMN_NAMES = -3, UNLISTED = -4 };

typedef struct dec_reader {
    const linear_model *model;
    scanner *text;
    int64_t declared, presolved;
    int section, unknown;
    text_buffer name;
} dec_reader;

static bool accept_keyword(scanner *s, const char *word)
{
    scanner after = *s;
    if (!scanner_accept_word(&after, word))
        return false;
    const char *end = after.at;
    if (!scanner_at_line_end(&after) && after.at == end)
        return false;
    *s = after;
    return true;
}

static failure *read_count(scanner *s, const char *what, int64_t most, int64_t *value)
{
    scanner_next_word(s);
    return scanner_integer(s, what, 0, most, value);
}

static failure *read_keyword(dec_reader *r, bool *found)
{
    scanner *s = r->text;
    int64_t number = 0;
    *found = true;
    if (accept_keyword(s, "PRESOLVED"))
        return read_count(s, "0 or 1", 1, &r->presolved);
    if (accept_keyword(s, "NBLOCKS"))
        return read_count(s, "the number of blocks", INT_MAX, &r->declared);
    if (accept_keyword(s, "CONSDEFAULTMASTER"))
        return read_count(s, "0 or 1", 1, &number);
    if (accept_keyword(s, "BLOCK") || accept_keyword(s, "BLOCKCONSS")) {
        TRY(read_count(s, "a block's number", r->declared, &number));
        r->section = (int)number;
    } else if (accept_keyword(s, "MASTERCONSS") || accept_keyword(s, "MASTERCONS")) {
        r->section = LINKING;
    } else if (accept_keyword(s, "BLOCKVARS") || accept_keyword(s, "MASTERVARS") ||
               accept_keyword(s, "LINKINGVARS")) {
        r->section = COLUMN_NAMES;
    } else {
        *found = false;
    }
    return NULL;
}

/* SCIP puts t_ before the names in a model that it has presolved. */
static failure *find_row(dec_reader *r, const char *at, const char *stops, int *row)
{
    size_t length = strcspn(at, stops);
    while (length && strchr(" \t\r", at[length - 1]))
        length--;
    RESIZE(r->name, length + 1);
    COPY(r->name.at, at, length);
    r->name.at[length] = 0;
    *row = names_find(&r->model->rows, r->name.at);
    if (*row < 0 && r->presolved && strncmp(r->name.at, "t_", 2) == 0)
        *row = names_find(&r->model->rows, r->name.at + 2);
    return NULL;
}

/* A name is the rest of the line, since it may hold blanks, or else the next word. */
static failure *read_name(dec_reader *r, int *row_block)
{
    scanner *s = r->text;
    int row = 0;
    if (r->section == NO_SECTION)
        return scanner_expected(s, "NBLOCKS, BLOCK or MASTERCONSS, as in a .dec file");
    TRY(find_row(r, r->text->at, "\n", &row));
    if (row < 0)
        TRY(find_row(r, r->text->at, " \t\n\\\xc2", &row));
    if (r->section != COLUMN_NAMES && row < 0 && !r->presolved)
        return scanner_expected(s, "the name of a row of the model");
    if (row < 0)
        scanner_skip_word(s);
    else
        s->at += strlen(r->name.at);
    r->unknown += row < 0 && r->section != COLUMN_NAMES;
    if (row < 0 || r->section == COLUMN_NAMES)
        return NULL;
    if (row_block[row] != UNLISTED && row_block[row] != r->section)
        return scanner_failure(s, "found row \"%s\" in a second place", r->name.at);
    row_block[row] = r->section;
    return NULL;
}

/* Whether the line is the name of a row that has no place yet, however much it looks like a comment
 * or a keyword. A keyword's number may stand on the next line. */
static failure *is_row(dec_reader *r, const int *row_block, bool *found)
{
    int row = -1;
    if (r->section != NO_SECTION)
        TRY(find_row(r, r->text->at, "\n", &row));
    *found = row >= 0 && row_block[row] == UNLISTED;
    scanner line = *r->text;
    if (*found && accept_keyword(&line, "BLOCK") && scanner_next_word(&line) &&
        is_digit(*line.at)) {
        TRY(find_row(r, line.at, "\n", &row));
        *found = row >= 0;
    }
    return NULL;
}

static failure *read_all(dec_reader *r, int *row_block)
{
    bool any_block = false;
    for (int i = 0; i < names_count(&r->model->rows); i++)
        row_block[i] = UNLISTED;
    for (r->text->comment = 0; scanner_next_word(r->text); r->text->comment = 0) {
        bool row = false, keyword = false;
        TRY(is_row(r, row_block, &row));
        r->text->comment = '\\';
        if (!row && scanner_at_line_end(r->text)) {
            scanner_skip_line(r->text);
            continue;
        }
        if (!row)
            TRY(read_keyword(r, &keyword));
        if (!keyword)
            TRY(read_name(r, row_block));
    }
    for (int i = 0; i < names_count(&r->model->rows); i++) {
        any_block |= row_block[i] >= 0;
        row_block[i] = row_block[i] == UNLISTED ? LINKING : row_block[i];
    }
    return any_block || !r->declared ? NULL : scanner_expected(r->text, "a BLOCK with rows");
}

failure *dec_read(const linear_model *m, scanner *text, const notifier *warnings, int *row_block)
{
    dec_reader r = {m, text, INT_MAX, .section = NO_SECTION};
    text->comment = '\\';
    tidy_title(text, "PRESOLVED|NBLOCKS|CONSDEFAULTMASTER|BLOCK|MASTER");
    failure *failed = read_all(&r, row_block);
    if (!failed && r.presolved)
        notify(warnings,
               "%s is for a presolved model; it is used for this one, which lacks %d of its rows",
               text->path, r.unknown);
    free(r.name.at);
    return failed;
}

typedef struct sorted_rows {
    const names *names;
    const ranked *order; /* the linking rows first */
} sorted_rows;

static void print_dec(FILE *file, const void *context)
{
    const sorted_rows *rows = context;
    int count = names_count(rows->names);
    fprintf(file, "PRESOLVED\n0\nNBLOCKS\n%.0f\n", count ? fmax(rows->order[count - 1].key, 0) : 0);
    for (int k = 0; k < count; k++) {
        double block = rows->order[k].key;
        if (block == LINKING && k == 0)
            fputs("MASTERCONSS\n", file);
        else if (k == 0 || block != rows->order[k - 1].key)
            fprintf(file, "BLOCK %.0f\n", block);
        fprintf(file, "%s\n", names_at(rows->names, rows->order[k].id));
    }
}

failure *dec_write(const linear_model *m, const int *row_block, const char *folder)
{
    int count = names_count(&m->rows);
    ranked *order = calloc((size_t)count + 1, sizeof *order);
    NEED(order);
    for (int i = 0; i < count; i++)
        order[i] = (ranked){row_block[i], i};
    rank_all(order, count);
    failure *failed = file_write(folder, DEC_FILE, print_dec, &(sorted_rows){&m->rows, order});
    free(order);
    return failed;
}
