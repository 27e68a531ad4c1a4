#include "common/io/tidy.h"

#include "common/base/number.h"

#include <ctype.h>
#include <strings.h>

enum { MOST_TITLE_LINES = 3, LONGEST_SHOWN = 40 };
/* A file that shows no separator in so many bytes, and has no comma or quote later, is left alone.
 */
enum { SAMPLE = 1 << 16 };

static const char GAP[] = " \t\r\f;,\"";

/* The commas that stand between two digits of a number. */
typedef struct inner_commas {
    const char *first; /* number that has one */
    int line;
    bool crowded;   /* some number has two, or a point too */
    bool ungrouped; /* some cannot stand between thousands */
} inner_commas;

typedef struct survey {
    tidy_rows rows;
    bool quotes, semicolons, commas, blanks; /* each is seen between values, or beside one */
    bool points;
    int empty_line; /* the first with an empty field between two values */
    inner_commas bare, quoted;
} survey;

static bool starts_number(const char *at)
{
    at += *at == '-' || *at == '+';
    return is_digit(at[*at == '.']);
}

static bool is_inner_comma(const char *at)
{
    return *at == ',' && is_digit(at[-1]) && is_digit(at[1]);
}

static const char *value_end(const char *at, const char *end)
{
    bool number = starts_number(at);
    do
        at++;
    while (at < end && (!strchr(GAP, *at) || (number && is_inner_comma(at))));
    return at;
}

static const char *data_end(const scanner *s, const char *line)
{
    const char stops[] = {'\n', s->comment, 0};
    return line + strcspn(line, stops);
}

static int count_of(char c, const char *from, const char *to)
{
    int count = 0;
    for (; from < to; from++)
        count += *from == c;
    return count;
}

static void survey_number(survey *v, inner_commas *seen, const char *at, const char *end, int line)
{
    int commas = count_of(',', at, end), points = count_of('.', at, end);
    v->points |= points > 0;
    if (!commas)
        return;
    seen->line = seen->first ? seen->line : line;
    seen->first = seen->first ? seen->first : at;
    seen->crowded |= commas + points > 1 && !count_of(':', at, end);
    for (const char *comma = at; (comma = memchr(comma + 1, ',', (size_t)(end - comma - 1)));) {
        const char *group = comma;
        while (group > at && is_digit(group[-1]))
            group--;
        bool leads = group == at || group[-1] != ',';
        seen->ungrouped |=
            strspn(comma + 1, "0123456789") != 3 || comma - group > 3 || (leads && *group == '0');
    }
}

static void survey_line(survey *v, const char *at, const char *end, int line)
{
    bool tells = v->rows == ROWS_WITH_NAMES || starts_number(at + strspn(at, GAP));
    bool quoted = false, after_colon = false;
    for (int values = 0; at < end; values++) {
        const char *value = at + strspn(at, GAP);
        value = value < end ? value : end;
        int semicolons = count_of(';', at, value), commas = count_of(',', at, value);
        int quotes = count_of('"', at, value);
        bool between = values && value < end;
        quoted ^= quotes & 1;
        v->quotes |= quotes > 0;
        v->commas |= tells && commas;
        v->blanks |= tells && between && !commas && !(quoted && !quotes);
        /* After a colon, a semicolon ends an entry of a trip table. */
        v->semicolons |= semicolons && !after_colon && (between || semicolons > 1);
        if (tells && between && !after_colon && (semicolons > 1 || commas > 1) && !v->empty_line)
            v->empty_line = line;
        at = value < end ? value_end(value, end) : end;
        after_colon |= count_of(':', value, at) > 0;
        if (tells && value < end && starts_number(value))
            survey_number(v, quoted ? &v->quoted : &v->bare, value, at, line);
    }
}

static survey survey_text(const scanner *s, tidy_rows rows, size_t bytes)
{
    survey v = {.rows = rows};
    scanner line = {.at = s->text.at, .line = 1};
    for (; *line.at && (size_t)(line.at - s->text.at) < bytes; scanner_skip_line(&line))
        survey_line(&v, line.at, data_end(s, line.at), line.line);
    return v;
}

static bool is_plain(const survey *v)
{
    return !v->quotes && !v->semicolons && !v->commas && !v->bare.first;
}

static bool commas_separate(const survey *v)
{
    return !v->blanks && (v->commas || (v->bare.ungrouped && (v->bare.crowded || v->points)));
}

static failure *check_decimal(const scanner *s, const survey *v, const inner_commas *seen)
{
    bool may_separate = seen == &v->bare && !v->blanks && !v->semicolons;
    bool sure = !v->points && !seen->crowded && !may_separate && (v->semicolons || seen->ungrouped);
    if (!seen->first || sure)
        return NULL;
    int length = (int)(value_end(seen->first, data_end(s, seen->first)) - seen->first);
    return input_failure(
        s->path, seen->line,
        "found \"%.*s\", and cannot tell whether a comma is the decimal mark here; "
        "write numbers with a point, nothing between thousands, and blanks between",
        length < LONGEST_SHOWN ? length : LONGEST_SHOWN, seen->first);
}

static void rewrite_line(const survey *v, char *at, const char *end)
{
    bool quoted = false, separate = commas_separate(v);
    bool loose_commas = separate || v->rows == ROWS_OF_NUMBERS;
    bool decimal = v->bare.first || v->quoted.first;
    while (at < end) {
        if (strchr(GAP, *at)) {
            quoted ^= *at == '"';
            if (*at == '"' || (*at == ';' && v->semicolons) || (*at == ',' && loose_commas))
                *at = ' ';
            at++;
            continue;
        }
        for (const char *after = value_end(at, end); at < after; at++)
            if (*at == ',' && (decimal || separate))
                *at = separate && !quoted ? ' ' : '.';
    }
}

failure *tidy_fields(scanner *s, tidy_rows rows)
{
    char *text = s->text.at;
    survey v = survey_text(s, rows, SAMPLE);
    const char *rest = text + strnlen(text, SAMPLE);
    if (is_plain(&v) && !strchr(rest, ',') && !strchr(rest, '"'))
        return NULL;
    v = survey_text(s, rows, SIZE_MAX);
    if (is_plain(&v))
        return NULL;
    if (v.empty_line && rows == ROWS_OF_NUMBERS)
        return input_failure(s->path, v.empty_line, "found an empty field, expected a number");
    if (!commas_separate(&v))
        TRY(check_decimal(s, &v, &v.bare));
    TRY(check_decimal(s, &v, &v.quoted));
    for (char *line = text; line; line = strchr(line, '\n')) {
        line += *line == '\n';
        rewrite_line(&v, line, data_end(s, line));
    }
    return NULL;
}

static bool opens_with(const char *at, const char *openers)
{
    for (const char *opener = openers; *opener; opener += *opener == '|') {
        size_t length = strcspn(opener, "|");
        if (strncasecmp(at + strspn(at, GAP), opener, length) == 0)
            return true;
        opener += length;
    }
    return false;
}

void tidy_title(scanner *s, const char *openers)
{
    scanner below = *s;
    scanner_rewind(&below);
    for (int line = 0; scanner_next_word(&below) && !opens_with(below.at, openers); line++) {
        if (line == MOST_TITLE_LINES)
            return;
        scanner_skip_line(&below);
    }
    for (char *c = s->text.at; *below.at && c < below.at; c++)
        *c = *c == '\n' ? '\n' : ' ';
}

/* A row of data with a slip in its first word must not pass for one. */
static bool is_title(scanner line)
{
    int balance = 0;
    if (!isalpha((unsigned char)*line.at) && (unsigned char)*line.at < 0x80)
        return false;
    for (; !scanner_at_line_end(&line); scanner_skip_word(&line))
        balance += starts_number(line.at + (*line.at == ':')) ? -1 : 1;
    return balance >= 0;
}

bool tidy_skip_title(scanner *s)
{
    scanner below = *s;
    int lines = 0;
    for (; scanner_next_word(&below) && lines < MOST_TITLE_LINES && is_title(below); lines++)
        scanner_skip_line(&below);
    bool found = lines && starts_number(below.at);
    *s = found ? below : *s;
    return found;
}
