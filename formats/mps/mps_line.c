#include "formats/mps/mps_line.h"

#include "common/base/number.h"
#include "common/io/tidy.h"
#include "formats/model/linear_model.h"

static const char BLANKS[] = " \t\r\f";

static void add_word(mps_line *line, char *start, char *end)
{
    *end = 0;
    start += strspn(start, BLANKS);
    while (end > start && strchr(BLANKS, end[-1]))
        *--end = 0;
    if (*start)
        line->word[line->count++] = start;
}

static void split_free(mps_line *line, char *bytes, const char *end)
{
    for (char *at = bytes; at < end; at++) {
        char *start = at + strspn(at, BLANKS);
        at = start + strcspn(start, BLANKS);
        add_word(line, start, at);
    }
}

/* A field reaches to the blank column before the next one. */
static void split_fixed(mps_line *line, char *bytes, size_t length)
{
    static const size_t STARTS[] = {1, 4, 14, 24, 39, 49, SIZE_MAX};
    char *comment = length > STARTS[5] ? strstr(bytes + STARTS[5], " $") : NULL;
    length = comment ? (size_t)(comment - bytes) : length;
    for (int f = 0; STARTS[f] < length; f++)
        add_word(line, bytes + STARTS[f],
                 bytes + (STARTS[f + 1] > length ? length : STARTS[f + 1] - 1));
}

/* Splits nearly all lines of a large file, in one pass. False for a line that has a character
 * which needs a closer look. */
static bool split_plain(mps_line *line, char *at, const char *end)
{
    for (;; at++) {
        while (*at == ' ')
            at++;
        char *start = at;
        while ((signed char)*at > '$' || *at == '#')
            at++;
        if (at > start)
            line->word[line->count++] = start;
        if (at == end || (*at == '\r' && at + 1 == end)) {
            *at = 0;
            return true;
        }
        if (*at != ' ' && *at != '\t')
            return false;
        *at = 0;
    }
}

static char *copy_line(mps_line *line, size_t length)
{
    line->bytes.at[length] = 0;
    return COPY(line->bytes.at, line->text->at, length);
}

static void split_with_care(mps_line *line, size_t length)
{
    char *bytes = copy_line(line, length);
    line->count = 0;
    for (char *space = bytes; (space = strstr(space, "\xc2\xa0"));)
        space[0] = space[1] = ' ';
    line->indented = strspn(bytes, BLANKS) > 0;
    if (*bytes == '*')
        return;
    char first = bytes[strspn(bytes, BLANKS)];
    line->maybe_comment = first == '*' || first == '$';
    if (line->fixed && line->indented)
        split_fixed(line, bytes, length);
    else
        split_free(line, bytes, bytes + length);
}

failure *mps_next_line(mps_line *line)
{
    scanner *s = line->text;
    line->count = 0;
    while (line->count == 0) {
        if (line->bytes.count) {
            s->at += line->bytes.count - 1;
            scanner_skip_line(s);
        }
        if (!*s->at) {
            line->bytes.count = 0;
            return NULL;
        }
        size_t length = (size_t)(strchrnul(s->at, '\n') - s->at);
        RESIZE(line->bytes, length + 1);
        RESERVE(line->words, length / 2 + 1);
        line->word = line->words.at;
        char *bytes = copy_line(line, length);
        line->indented = *bytes == ' ' || *bytes == '\t';
        line->maybe_comment = false;
        line->plain = !line->fixed && split_plain(line, bytes, bytes + length) && line->count &&
                      *line->word[0] != '*';
        if (!line->plain)
            split_with_care(line, length);
    }
    return NULL;
}

static failure *attempt(scanner *text, bool fixed, mps_parser *read, void *context)
{
    mps_line line = {.text = text, .fixed = fixed};
    scanner_rewind(text);
    failure *failed = read(&line, context);
    free(line.bytes.at);
    free((void *)line.words.at);
    return failed;
}

/* Names may hold quotes and separators, so the text is tidied only as a last resort. Of the
 * failures, the one that got furthest counts. */
failure *mps_try_layouts(scanner *text, mps_parser *read, void *context)
{
    enum { FREE, FIXED, TIDIED };
    failure *furthest = NULL;
    for (int layout = FREE, reached = 0; layout <= TIDIED; layout++) {
        failure *failed = layout == TIDIED ? tidy_fields(text, ROWS_WITH_NAMES) : NULL;
        if (failed)
            return failure_first(furthest, failed);
        failed = attempt(text, layout == FIXED, read, context);
        bool further = !failed || text->line > reached;
        failure_free(further ? furthest : failed);
        furthest = further ? failed : furthest;
        reached = further ? text->line : reached;
        if (!furthest)
            break;
    }
    return furthest;
}

bool mps_is_name(const mps_line *line, int k, const names *const *tables)
{
    for (; k < line->count && *tables; tables++)
        if (names_find(*tables, line->word[k]) >= 0)
            return true;
    return false;
}

void mps_drop_comment(mps_line *line, int from, const names *const *tables)
{
    for (int k = from; k < line->count; k++)
        if (line->word[k][0] == '$' && !mps_is_name(line, k, tables))
            line->count = k;
}

int mps_choice(const mps_line *line, int k, const char *const *words)
{
    for (int each = 0; words[each]; each++)
        if (mps_word_is(line, k, words[each]))
            return each;
    return -1;
}

failure *mps_expected(const mps_line *line, int k, const char *what)
{
    if (k < line->count)
        return scanner_failure(line->text, "found \"%.60s\", expected %s", line->word[k], what);
    return scanner_failure(line->text, "found the end of the %s, expected %s",
                           line->count ? "line" : "file (is it truncated?)", what);
}

static bool parse(const mps_line *line, int k, double *value)
{
    if (k >= line->count)
        return false;
    const char *end = number_parse_short(line->word[k], value);
    end = end ? end : number_parse(line->word[k], value);
    return end && !*end;
}

bool mps_is_number(const mps_line *line, int k)
{
    double value = 0;
    return parse(line, k, &value);
}

failure *mps_number(const mps_line *line, int k, const char *what, double *value)
{
    if (!parse(line, k, value))
        return mps_expected(line, k, what);
    return isinf(model_bound(*value)) ? failure_suffix(mps_expected(line, k, what), " below 1e20")
                                      : NULL;
}

failure *mps_bound(const mps_line *line, int k, const char *what, double *value)
{
    static const char *const INFINITE[] = {"inf",  "+inf",      "infinity", "+infinity",
                                           "-inf", "-infinity", NULL};
    if (!parse(line, k, value)) {
        if (mps_choice(line, k, INFINITE) < 0)
            return mps_expected(line, k, what);
        *value = line->word[k][0] == '-' ? -INFINITY : INFINITY;
    }
    *value = model_bound(*value);
    return NULL;
}

failure *mps_name(const mps_line *line, int k, const char *what, const names *among, int *number)
{
    *number = k < line->count ? names_find(among, line->word[k]) : -1;
    return *number < 0 ? mps_expected(line, k, what) : NULL;
}

failure *mps_end_line(const mps_line *line, int count)
{
    return line->count > count ? mps_expected(line, count, "the end of the line") : NULL;
}
