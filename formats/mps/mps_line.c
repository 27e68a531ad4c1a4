#include "formats/mps/mps_line.h"

#include "common/base/number.h"
#include "common/io/tidy.h"
#include "formats/model/linear_model.h"

#include <strings.h>

static const char BLANKS[] = " \t\r\f";

static void add_word(cards *c, char *start, char *end)
{
    *end = 0;
    start += strspn(start, BLANKS);
    while (end > start && strchr(BLANKS, end[-1]))
        *--end = 0;
    if (*start)
        c->word[c->count++] = start;
}

static void split_free(cards *c, char *line, const char *end)
{
    for (char *at = line; at < end; at++) {
        char *start = at + strspn(at, BLANKS);
        at = start + strcspn(start, BLANKS);
        add_word(c, start, at);
    }
}

/* A field reaches to the blank column before the next one. */
static void split_fixed(cards *c, char *line, size_t length)
{
    static const size_t STARTS[] = {1, 4, 14, 24, 39, 49, SIZE_MAX};
    char *comment = length > STARTS[5] ? strstr(line + STARTS[5], " $") : NULL;
    length = comment ? (size_t)(comment - line) : length;
    for (int f = 0; STARTS[f] < length; f++)
        add_word(c, line + STARTS[f], line + (STARTS[f + 1] > length ? length : STARTS[f + 1] - 1));
}

failure *cards_next(cards *c)
{
    scanner *s = c->text;
    c->count = 0;
    while (c->count == 0) {
        if (c->line.count)
            scanner_skip_line(s);
        if (!*s->at)
            return NULL;
        size_t length = strcspn(s->at, "\n");
        RESIZE(c->line, length + 1);
        RESERVE(c->words, length / 2 + 1);
        c->word = c->words.at;
        char *line = COPY(c->line.at, s->at, length);
        line[length] = 0;
        for (char *space = line; (space = strstr(space, "\xc2\xa0"));)
            space[0] = space[1] = ' ';
        c->indented = strspn(line, BLANKS) > 0;
        if (*line == '*')
            continue;
        char first = line[strspn(line, BLANKS)];
        c->doubtful = first == '*' || first == '$';
        if (c->fixed && c->indented)
            split_fixed(c, line, length);
        else
            split_free(c, line, line + length);
    }
    return NULL;
}

static failure *attempt(scanner *text, bool fixed, card_reader *read, void *context)
{
    cards c = {.text = text, .fixed = fixed};
    scanner_rewind(text);
    failure *failed = read(&c, context);
    free(c.line.at);
    free((void *)c.words.at);
    return failed;
}

/* Names may hold quotes and separators, so the text is tidied only as a last resort. Of the
 * failures, the one that got furthest counts. */
failure *cards_read(scanner *text, card_reader *read, void *context)
{
    enum { FREE, FIXED, TIDIED };
    failure *furthest = NULL;
    tidy_title(text, "*|NAME|OBJ|ROWS|TIME|PERIODS|STOCH|INDEP|BLOCKS|SCENARIOS");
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

bool cards_is_name(const cards *c, int k, const names *const *tables)
{
    for (; k < c->count && *tables; tables++)
        if (names_find(*tables, c->word[k]) >= 0)
            return true;
    return false;
}

void cards_drop_comment(cards *c, int from, const names *const *tables)
{
    for (int k = from; k < c->count; k++)
        if (c->word[k][0] == '$' && !cards_is_name(c, k, tables))
            c->count = k;
}

bool cards_is(const cards *c, int k, const char *word)
{
    return k < c->count && strcasecmp(c->word[k], word) == 0;
}

int cards_choice(const cards *c, int k, const char *const *words)
{
    for (int each = 0; words[each]; each++)
        if (cards_is(c, k, words[each]))
            return each;
    return -1;
}

failure *cards_expected(const cards *c, int k, const char *what)
{
    if (k < c->count)
        return scanner_failure(c->text, "found \"%.60s\", expected %s", c->word[k], what);
    return scanner_failure(c->text, "found the end of the %s, expected %s",
                           c->count ? "line" : "file (is it truncated?)", what);
}

static bool parse(const cards *c, int k, double *value)
{
    const char *end = k < c->count ? number_parse(c->word[k], value) : NULL;
    return end && !*end;
}

bool cards_is_number(const cards *c, int k)
{
    double value = 0;
    return parse(c, k, &value);
}

failure *cards_number(const cards *c, int k, const char *what, double *value)
{
    if (!parse(c, k, value))
        return cards_expected(c, k, what);
    return isinf(model_bound(*value)) ? failure_suffix(cards_expected(c, k, what), " below 1e20")
                                      : NULL;
}

failure *cards_bound(const cards *c, int k, const char *what, double *value)
{
    static const char *const INFINITE[] = {"inf",  "+inf",      "infinity", "+infinity",
                                           "-inf", "-infinity", NULL};
    if (cards_choice(c, k, INFINITE) >= 0)
        *value = c->word[k][0] == '-' ? -INFINITY : INFINITY;
    else if (!parse(c, k, value))
        return cards_expected(c, k, what);
    *value = model_bound(*value);
    return NULL;
}

failure *cards_name(const cards *c, int k, const char *what, const names *among, int *number)
{
    *number = k < c->count ? names_find(among, c->word[k]) : -1;
    return *number < 0 ? cards_expected(c, k, what) : NULL;
}

failure *cards_end(const cards *c, int count)
{
    return c->count > count ? cards_expected(c, count, "the end of the line") : NULL;
}
