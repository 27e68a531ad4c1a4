#include "formats/mps/mps_line.h"

#include "common/base/number.h"
#include "common/io/tidy.h"
#include "formats/model/linear_model.h"

static const char BLANKS[] = " \t\r\f";

enum { PLAIN_LENGTH = 1024 };

static void add_word(mps_line *line, char *start, char *end)
{
    *end = 0;
    start += strspn(start, BLANKS);
    while (end > start && strchr(BLANKS, end[-1]))
        *--end = 0;
    if (*start) {
        line->length[line->count] = strlen(start);
        line->word[line->count++] = start;
    }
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

static failure *make_room(mps_line *line, size_t length)
{
    RESERVE(line->bytes, length + 1);
    RESERVE(line->words, length / 2 + 1);
    RESERVE(line->lengths, length / 2 + 1);
    line->word = line->words.at;
    line->length = line->lengths.at;
    return NULL;
}

/* Copies and splits nearly all lines of a large file in one pass. False for a line that is long or
 * empty, or has a character which needs a closer look. */
static bool split_plain(mps_line *line)
{
    const char *text = line->text->at;
    char *bytes = line->bytes.at;
    size_t k = 0;
    int count = 0;
    for (;;) {
        while (text[k] == ' ' || text[k] == '\t')
            k++;
        size_t start = k;
        for (; k < PLAIN_LENGTH && ((signed char)text[k] > '$' || text[k] == '#'); k++)
            bytes[k] = text[k];
        if (k == start)
            break;
        bytes[k] = 0;
        line->word[count] = bytes + start;
        line->length[count++] = k - start;
    }
    k += text[k] == '\r';
    line->count = count;
    line->end = k;
    line->indented = *text == ' ' || *text == '\t';
    line->maybe_comment = false;
    return text[k] == '\n' && count && *line->word[0] != '*';
}

static failure *split_with_care(mps_line *line)
{
    size_t length = line->end = strcspn(line->text->at, "\n");
    TRY(make_room(line, length));
    char *bytes = COPY(line->bytes.at, line->text->at, length);
    bytes[length] = 0;
    line->count = 0;
    for (char *space = bytes; (space = strstr(space, "\xc2\xa0"));)
        space[0] = space[1] = ' ';
    line->indented = strspn(bytes, BLANKS) > 0;
    if (*bytes == '*')
        return NULL;
    char first = bytes[strspn(bytes, BLANKS)];
    line->maybe_comment = first == '*' || first == '$';
    if (line->fixed && line->indented)
        split_fixed(line, bytes, length);
    else
        split_free(line, bytes, bytes + length);
    return NULL;
}

failure *mps_next_line(mps_line *line)
{
    scanner *s = line->text;
    for (line->count = 0; line->count == 0;) {
        if (line->word) {
            s->at += line->end;
            scanner_skip_line(s);
        } else {
            TRY(make_room(line, PLAIN_LENGTH));
        }
        line->end = 0;
        if (!*s->at)
            return NULL;
        line->plain = !line->fixed && split_plain(line);
        if (!line->plain)
            TRY(split_with_care(line));
    }
    return NULL;
}

static failure *attempt(scanner *text, bool fixed, mps_parser *read, void *context)
{
    mps_line line = {.text = text, .fixed = fixed};
    scanner_rewind(text);
    failure *failed = read(&line, context);
    free(line.bytes.at);
    free(line.lengths.at);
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
    *number = k < line->count ? names_find_span(among, line->word[k], line->length[k]) : -1;
    return *number < 0 ? mps_expected(line, k, what) : NULL;
}

failure *mps_end_line(const mps_line *line, int count)
{
    return line->count > count ? mps_expected(line, count, "the end of the line") : NULL;
}
