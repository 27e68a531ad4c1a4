#include "common/io/scanner.h"

#include "common/base/number.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <strings.h>

enum { LONGEST_QUOTE = 40 };

failure *scanner_open(scanner *s, const char *path, char comment)
{
    *s = (scanner){.path = path, .line = 1, .comment = comment};
    TRY(text_file_read(path, &s->text));
    s->hash = text_hash(&s->text);
    TRY(text_from_code_page(&s->text));
    s->at = s->text.at;
    return NULL;
}

failure *scanner_open_table(scanner *s, const char *path, const char *header)
{
    TRY(scanner_open(s, path, 0));
    if (!scanner_accept_word(s, header))
        return failure_suffix(scanner_expected(s, "the header "), header);
    scanner_skip_line(s);
    s->separator = ',';
    return NULL;
}

void scanner_close(scanner *s)
{
    free(s->text.at);
    s->text = (text_buffer){0};
    s->at = NULL;
}

void scanner_rewind(scanner *s)
{
    s->at = s->text.at;
    s->line = 1;
}

/* In bytes: 2 for a no-break space, 0 for what is no blank. */
static int blank_length(const char *at)
{
    if (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\f')
        return 1;
    return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static bool ends_word(const scanner *s, const char *at)
{
    if (*at == ' ' || *at == ';' || *at == '\t' || *at == '\n')
        return true;
    return blank_length(at) || *at == ':' || !*at || *at == s->comment || *at == s->separator;
}

static void finish_field(scanner *s, const char *end)
{
    s->at = end + (s->separator && *end == s->separator);
}

static inline void skip_blanks(scanner *s)
{
    const char *at = s->at;
    while (*at == ' ')
        at++;
    if ((signed char)*at < ' ')
        for (int length = blank_length(at); length; length = blank_length(at))
            at += length;
    s->at = at;
}

bool scanner_at_line_end(scanner *s)
{
    skip_blanks(s);
    return *s->at == '\n' || !*s->at || *s->at == s->comment;
}

void scanner_skip_line(scanner *s)
{
    s->at = *s->at == '\n' ? s->at : strchrnul(s->at, '\n');
    if (!*s->at)
        return;
    s->at++;
    s->line += *s->at && s->line < INT_MAX;
}

failure *scanner_end_row(scanner *s)
{
    return scanner_at_line_end(s) ? NULL : scanner_expected(s, "the end of the line");
}

bool scanner_next_word(scanner *s)
{
    while (scanner_at_line_end(s)) {
        if (!*s->at)
            return false;
        scanner_skip_line(s);
    }
    return true;
}

bool scanner_accept(scanner *s, char c)
{
    skip_blanks(s);
    if (*s->at != c)
        return false;
    s->at++;
    return true;
}

bool scanner_accept_word(scanner *s, const char *word)
{
    skip_blanks(s);
    const char *at = s->at;
    for (; *word; word++) {
        if (*word == ' ' && blank_length(at)) {
            while (blank_length(at))
                at += blank_length(at);
        } else if (strncasecmp(at++, word, 1) != 0) {
            return false;
        }
    }
    s->at = at;
    return true;
}

void scanner_skip_word(scanner *s)
{
    if (scanner_at_line_end(s))
        return;
    do
        s->at++;
    while (!ends_word(s, s->at));
}

failure *scanner_number(scanner *s, const char *what, double *value)
{
    skip_blanks(s);
    const char *end = number_parse(s->at, value);
    if (!end || !ends_word(s, end))
        return scanner_expected(s, what);
    finish_field(s, end);
    return NULL;
}

failure *scanner_nonnegative(scanner *s, const char *what, double *value)
{
    skip_blanks(s);
    const char *start = s->at;
    TRY(scanner_number(s, what, value));
    if (*value >= 0)
        return NULL;
    return scanner_failure(s, "found negative \"%.*s\", expected %s of 0 or more",
                           (int)(s->at - start), start, what);
}

static failure *check_range(const scanner *s, const char *what, double least, double most,
                            double value)
{
    if (value >= least && value <= most)
        return NULL;
    if (isinf(most))
        return scanner_failure(s, "found %g, out of range: expected %s of %g or more", value, what,
                               least);
    return scanner_failure(s, "found %g, out of range: expected %s from %g to %g", value, what,
                           least, most);
}

failure *scanner_within(scanner *s, const char *what, double least, double most, double *value)
{
    TRY(scanner_number(s, what, value));
    return check_range(s, what, least, most, *value);
}

bool decimal_scale_admit(decimal_scale *scale, double value)
{
    scale->largest = fmax(scale->largest, value);
    for (; fmax(scale->largest, 1) * scale->factor <= 1e15; scale->factor *= 10)
        if (fabs(round(value * scale->factor) / scale->factor - value) <= 1e-15 * value)
            return true;
    return false;
}

failure *scanner_decimal(scanner *s, const char *what, double *value, decimal_scale *scale)
{
    TRY(scanner_nonnegative(s, what, value));
    if (decimal_scale_admit(scale, *value))
        return NULL;
    return scanner_failure(
        s, "found %.17g, expected %s that can be added to the others within 15 digits", *value,
        what);
}

failure *scanner_integer(scanner *s, const char *what, int64_t least, int64_t most, int64_t *value)
{
    skip_blanks(s);
    const char *end = integer_parse(s->at, value);
    if (!end || !ends_word(s, end)) {
        /* Spreadsheets and numerical scripts write 12 as 12.0 or 1.2e+01. */
        double real = 0;
        end = number_parse(s->at, &real);
        if (!end || !ends_word(s, end) || real != trunc(real) || fabs(real) > 0x1p53)
            return scanner_expected(s, what);
        *value = (int64_t)real;
    }
    if (*value < least || *value > most)
        return scanner_failure(s, "found %lld, out of range: expected %s from %lld to %lld",
                               (long long)*value, what, (long long)least, (long long)most);
    finish_field(s, end);
    return NULL;
}

/* Leaves the scanner at the field's start. `end` is where its text ends, and `next` is beyond it.
 */
static failure *find_field(scanner *s, const char **end, const char **next)
{
    while (blank_length(s->at) && (*s->at != '\t' || s->separator != '\t'))
        s->at += blank_length(s->at);
    bool quoted = *s->at == '"';
    const char *at = s->at += quoted;
    int breaks = 0; /* a quoted field may have lines of its own */
    for (; *at && (quoted ? *at != '"' || at[1] == '"' : *at != s->separator && *at != '\n');
         at++) {
        breaks += *at == '\n';
        at += quoted && *at == '"';
    }
    if (quoted && (*at != '"' || (breaks && at[1] != s->separator && !strchr("\r\n", at[1]))))
        return scanner_failure(s, "found the end of the line, expected a closing quote");
    s->line += breaks;
    *end = at;
    while (!quoted && *end > s->at && blank_length(*end - 1))
        --*end;
    for (at += quoted; blank_length(at) && *at != s->separator;)
        at += blank_length(at);
    *next = at + (*at == s->separator);
    return NULL;
}

void scanner_find_separator(scanner *s, char otherwise)
{
    s->separator = s->at[strcspn(s->at, ",;\t\n")];
    if (s->separator == '\n' || !s->separator)
        s->separator = otherwise;
}

bool scanner_skip_empty_row(scanner *s)
{
    char next = s->at[strspn(s->at, ",; \t\r")];
    if (next == '\n' || !next)
        scanner_skip_line(s);
    return next == '\n' || !next;
}

failure *scanner_text_field(scanner *s, text_buffer *to)
{
    const char *end = NULL, *next = NULL;
    TRY(find_field(s, &end, &next));
    for (const char *at = s->at; at < end; at += 1 + (at[0] == '"' && at[1] == '"'))
        APPEND(*to, *at);
    APPEND(*to, 0);
    s->at = next;
    return NULL;
}

failure *scanner_number_field(scanner *s, const char *what, double least, double most,
                              double *value)
{
    const char *end = NULL, *next = NULL;
    char text[LONGEST_QUOTE + 1];
    TRY(find_field(s, &end, &next));
    snprintf(text, sizeof text, "%.*s", (int)fmin(LONGEST_QUOTE, (double)(end - s->at)), s->at);
    TRY(scanner_parse_field(s, text, what, least, most, value));
    s->at = next;
    return NULL;
}

failure *scanner_parse_field(scanner *s, const char *field, const char *what, double least,
                             double most, double *value)
{
    char text[LONGEST_QUOTE] = "";
    size_t length = strlen(field);
    COPY(text, field, length < sizeof text ? length : sizeof text - 1);
    char *mark = strpbrk(text, s->separator == ',' ? "." : ".,");
    if (mark && s->decimal_mark && *mark != s->decimal_mark)
        return scanner_failure(s,
                               "found \"%s\", expected %s with \"%c\" as its decimal mark, as "
                               "before, and no mark between thousands",
                               text, what, s->decimal_mark);
    if (mark) {
        s->decimal_mark = *mark;
        *mark = '.';
    }
    if (length >= sizeof text || number_parse(text, value) != text + length)
        return length ? scanner_failure(s, "found \"%s\", expected %s", text, what)
                      : scanner_failure(s, "found an empty field, expected %s", what);
    return check_range(s, what, least, most, *value);
}

failure *scanner_expected(scanner *s, const char *what)
{
    if (scanner_at_line_end(s))
        return scanner_failure(s, "found the end of the %s, expected %s",
                               *s->at ? "line" : "file (is it truncated?)", what);
    int length = 1;
    while (length < LONGEST_QUOTE && !ends_word(s, s->at + length))
        length++;
    return scanner_failure(s, "found \"%.*s\", expected %s", length, s->at, what);
}

static failure *located(const char *path, int line, const char *format, va_list arguments)
{
    return failure_prefix(failure_from_list(WALRAS_BAD_INPUT, format, arguments), "%s:%d: ", path,
                          line);
}

failure *scanner_failure(const scanner *s, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    failure *failed = located(s->path, s->line, format, arguments);
    va_end(arguments);
    return failed;
}

failure *input_failure(const char *path, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    failure *failed = located(path, line, format, arguments);
    va_end(arguments);
    return failed;
}
