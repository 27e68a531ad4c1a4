#include "common/table.h"

#include <ctype.h>
#include <strings.h>

static failure *read_fields(table *t)
{
    scanner *s = &t->text;
    t->fields.count = t->starts.count = 0;
    for (bool more = true; more;) {
        const char *start = s->at;
        APPEND(t->starts, t->fields.count);
        TRY(scanner_text_field(s, &t->fields));
        more = s->at > start && s->at[-1] == s->separator;
    }
    if (*s->at && *s->at != '\n')
        return scanner_expected(s, "a separator after the closing quote");
    return NULL;
}

static failure *read_titles(table *t, char separator)
{
    scanner_find_separator(&t->text, separator);
    names_free(&t->titles);
    TRY(read_fields(t));
    for (char *c = t->fields.at; c < t->fields.at + t->fields.count; c++)
        *c = (char)(*c == ' ' || *c == '-' ? '_' : tolower((unsigned char)*c));
    for (int column = 0; column < (int)t->starts.count; column++)
        TRY(names_add(&t->titles, table_text(t, column)));
    RESIZE(t->used, t->starts.count);
    ZERO(t->used.at, t->used.count);
    return NULL;
}

static failure *lacks(const table *t, int line, const char *titles)
{
    return input_failure(t->text.path, line, "found no header with the column %.*s",
                         (int)strcspn(titles, "|"), titles);
}

static failure *find_header(table *t, const char *titles, char separator)
{
    scanner *s = &t->text;
    for (; scanner_next_word(s); scanner_skip_line(s)) {
        while (s->at > s->text.at && s->at[-1] != '\n')
            s->at--; /* a tab at the start ends an empty field */
        t->header_line = s->line;
        failure *failed = read_titles(t, separator);
        if (failed && failed->status != WALRAS_BAD_INPUT)
            return failed;
        failure_free(failed); /* a title need not close its quotes */
        if (table_column(t, titles) >= 0) {
            s->comment = 0; /* a name may start with it */
            return NULL;
        }
    }
    return lacks(t, 1, titles);
}

/* Blanks come last, or the words of a title could pass for a header. */
failure *table_read_header(table *t, const char *titles)
{
    failure *failed = find_header(t, titles, ',');
    if (!failed || failed->status != WALRAS_BAD_INPUT)
        return failed;
    failure_free(failed);
    scanner_rewind(&t->text);
    return find_header(t, titles, ' ');
}

void table_close(table *t)
{
    scanner_close(&t->text);
    names_free(&t->titles);
    free(t->used.at);
    free(t->fields.at);
    free(t->starts.at);
    *t = (table){0};
}

int table_column(table *t, const char *titles)
{
    for (const char *at = titles; *at; at += *at == '|') {
        size_t length = strcspn(at, "|");
        int found = -1;
        for (int column = 0; column < names_count(&t->titles); column++) {
            const char *title = names_at(&t->titles, column);
            if (strlen(title) != length || strncasecmp(title, at, length) != 0)
                continue;
            t->repeated = found >= 0 ? column + 1 : t->repeated;
            t->used.at[found = column] = true;
        }
        if (found >= 0)
            return found;
        at += length;
    }
    return -1;
}

failure *table_need(table *t, const char *titles, int *column)
{
    *column = table_column(t, titles);
    return *column >= 0 ? NULL : lacks(t, t->header_line, titles);
}

void table_warn_of_unused(const table *t, const notifier *warnings)
{
    for (int column = 0; column < names_count(&t->titles); column++)
        if (!t->used.at[column] && *names_at(&t->titles, column))
            notify(warnings, "%s:%d: the column \"%s\" is not used", t->text.path, t->header_line,
                   names_at(&t->titles, column));
}

failure *table_locate(const table *t, failure *failed)
{
    return failed ? failure_prefix(failed, "%s:%d: ", t->text.path, t->text.line) : NULL;
}

/* With a field too many, or a last row that breaks off, numbers would land in the wrong columns. */
static failure *check_width(const table *t)
{
    int count = (int)t->starts.count, wanted = names_count(&t->titles);
    while (count > wanted && !*table_text(t, count - 1))
        count--;
    while (wanted > count && !*names_at(&t->titles, wanted - 1))
        wanted--;
    if (count > wanted || (count < wanted && !*t->text.at))
        return scanner_failure(&t->text, "found %d fields, expected %d as in the header%s", count,
                               wanted, count < wanted ? "; is the file truncated?" : "");
    return NULL;
}

failure *table_next_row(table *t, bool *found)
{
    scanner *s = &t->text;
    if (t->repeated)
        return input_failure(s->path, t->header_line, "found the column %s twice",
                             names_at(&t->titles, t->repeated - 1));
    scanner_skip_line(s);
    while (*s->at && scanner_skip_empty_row(s))
        continue;
    *found = *s->at;
    if (!*found)
        return NULL;
    TRY(read_fields(t));
    return check_width(t);
}

const char *table_text(const table *t, int column)
{
    return column >= 0 && column < (int)t->starts.count ? t->fields.at + t->starts.at[column] : "";
}

const char *table_id(table *t, int column)
{
    const char *text = table_text(t, column);
    size_t digits = strspn(text, "0123456789");
    bool has_mark = digits && (text[digits] == '.' || text[digits] == ',');
    if (has_mark && text[digits + 1] == '0' && !text[digits + 1 + strspn(text + digits + 1, "0")])
        t->fields.at[t->starts.at[column] + digits] = '\0';
    return text;
}

failure *table_number(table *t, int column, double least, double most, double *value)
{
    const char *what = column >= 0 ? names_at(&t->titles, column) : "a number";
    return scanner_parse_field(&t->text, table_text(t, column), what, least, most, value);
}

failure *table_optional(table *t, int column, double least, double most, double *value)
{
    return *table_text(t, column) ? table_number(t, column, least, most, value) : NULL;
}
