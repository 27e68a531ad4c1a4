#include "problems/family/written_table.h"

#include "common/base/number.h"

#include <math.h>

static failure *read_cell(written_table *w, text_buffer *to)
{
    scanner *s = &w->text;
    const char *start = s->at;
    TRY(scanner_text_field(s, to));
    w->more = s->at > start && s->at[-1] == ',';
    return w->more ? NULL : scanner_end_row(s);
}

static failure *read_header(written_table *w, const char *header)
{
    scanner *s = &w->text;
    TRY(scanner_open(s, w->path.text, 0));
    s->separator = ',';
    const char *start = s->at;
    do
        TRY(read_cell(w, &w->titles));
    while (w->more);
    size_t length = (size_t)(s->at - start);
    length -= length && start[length - 1] == '\r';
    if (length != strlen(header) || strncmp(start, header, length) != 0)
        return scanner_failure(s, "found \"%.*s\", expected the header %s", (int)length, start,
                               header);
    return NULL;
}

static failure *end_row(written_table *w)
{
    if (w->more)
        return scanner_failure(&w->text, "found more cells than the header has");
    scanner_skip_line(&w->text);
    return NULL;
}

static failure *go_through(written_table *w, const char *header, written_reader *check,
                           void *context)
{
    TRY(read_header(w, header));
    TRY(check(w, context));
    TRY(end_row(w));
    return scanner_next_word(&w->text) ? scanner_expected(&w->text, "the end of the file") : NULL;
}

failure *written_check(const char *folder, const char *file, const char *header,
                       written_reader *check, void *context)
{
    written_table w = {0};
    TRY(path_join(&w.path, folder, file));
    failure *failed = go_through(&w, header, check, context);
    scanner_close(&w.text);
    free(w.titles.at);
    free(w.cell.at);
    return failed;
}

bool written_has_row(const written_table *w)
{
    return w->text.at[strspn(w->text.at, " \t\r\n")];
}

failure *written_row(written_table *w)
{
    TRY(end_row(w));
    if (!scanner_next_word(&w->text))
        return scanner_expected(&w->text, "another row");
    w->title = NULL;
    w->more = true;
    return NULL;
}

failure *written_text(written_table *w, const char **text)
{
    const char *title = w->title ? w->title + strlen(w->title) + 1 : w->titles.at;
    if (title >= w->titles.at + w->titles.count)
        return scanner_failure(&w->text, "found fewer columns than expected");
    if (!w->more)
        return scanner_expected(&w->text, title);
    w->title = title;
    w->cell.count = 0;
    TRY(read_cell(w, &w->cell));
    *text = w->cell.at;
    return NULL;
}

static failure *differs(const written_table *w, const char *expected)
{
    return scanner_failure(&w->text, "found %s %s, expected %s", w->title,
                           *w->cell.at ? w->cell.at : "empty",
                           *expected ? expected : "an empty cell");
}

failure *written_number(written_table *w, double *value)
{
    const char *text = "";
    TRY(written_text(w, &text));
    *value = NAN;
    const char *end = *text ? number_parse(text, value) : text;
    return end && !*end ? NULL : differs(w, "a number");
}

failure *written_within(written_table *w, double least, double most, double *value)
{
    TRY(written_number(w, value));
    if (*value >= least && *value <= most)
        return NULL;
    return scanner_failure(&w->text, "found %s %s, expected a number from %.17g to %.17g", w->title,
                           *w->cell.at ? w->cell.at : "empty", least, most);
}

failure *written_integer(written_table *w, int least, int most, int *value)
{
    double number = 0;
    TRY(written_within(w, least, most, &number));
    *value = (int)number;
    return *value == number ? NULL : differs(w, "a whole number");
}

static failure *expect_text(written_table *w, const char *expected)
{
    const char *text = "";
    TRY(written_text(w, &text));
    return file_cell_is(text, expected) ? NULL : differs(w, expected);
}

static failure *expect_number(written_table *w, double expected, double tolerance)
{
    double value = 0;
    TRY(written_number(w, &value));
    bool agrees = isfinite(expected) ? value == expected || fabs(value - expected) <= tolerance
                                     : isnan(value);
    return agrees ? NULL : differs(w, number_format(expected).text);
}

failure *written_cells(written_table *w, const expected_cell *cells, size_t count)
{
    for (const expected_cell *c = cells; c < cells + count; c++)
        TRY(c->text ? expect_text(w, c->text) : expect_number(w, c->value, c->tolerance));
    return NULL;
}
