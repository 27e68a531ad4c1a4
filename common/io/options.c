#include "common/io/options.h"

#include "common/base/number.h"
#include "common/io/files.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <strings.h>

enum { LONGEST_NAME = FIELD_NAME_SIZE - 1 };

failure *options_declare(options *o, const option_spec *specs)
{
    for (; specs && specs->name; specs++)
        APPEND(o->all, (option){.spec = specs});
    return NULL;
}

void options_free(options *o)
{
    free(o->all.at);
    arena_free(&o->memory);
    *o = (options){0};
}

static bool same_letter(char typed, char known)
{
    return tolower((unsigned char)typed) == known || (typed == '_' && known == '-');
}

static int lesser(int a, int b)
{
    return a < b ? a : b;
}

/* The edit distance, with two swapped letters as one slip. An unfinished name counts as one too. */
int name_distance(const char *typed, const char *known)
{
    int rows = (int)strnlen(typed, LONGEST_NAME), columns = (int)strnlen(known, LONGEST_NAME);
    int slips[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (!i || !j) {
                slips[i][j] = i + j;
                continue;
            }
            slips[i][j] = lesser(lesser(slips[i - 1][j], slips[i][j - 1]) + 1,
                                 slips[i - 1][j - 1] + !same_letter(typed[i - 1], known[j - 1]));
            if (i > 1 && j > 1 && typed[i - 1] == known[j - 2] && typed[i - 2] == known[j - 1])
                slips[i][j] = lesser(slips[i][j], slips[i - 2][j - 2] + 1);
        }
    if (rows > 2 && rows < columns && strstr(known, typed))
        return 1;
    /* Short names are all a few slips apart. */
    return 2 * slips[rows][columns] > columns ? INT_MAX : slips[rows][columns];
}

void name_consider(const char *typed, const char *known, const char **nearest, int *least)
{
    int distance = name_distance(typed, known);
    if (distance < *least) {
        *least = distance;
        *nearest = known;
    }
}

static option *declared(const options *o, const char *name)
{
    for (size_t i = 0; i < o->all.count; i++)
        if (strcmp(o->all.at[i].spec->name, name) == 0)
            return &o->all.at[i];
    return NULL;
}

failure *options_find(options *o, const char *name, const char *dashes, option **found)
{
    if ((*found = declared(o, name)))
        return NULL;
    const char *nearest = NULL;
    int slips = LIKELY_SLIPS + 1;
    for (size_t i = 0; i < o->all.count; i++)
        name_consider(name, o->all.at[i].spec->name, &nearest, &slips);
    if (!nearest)
        return failure_new(WALRAS_BAD_INPUT, "unknown option %s%s; --help lists them", dashes,
                           name);
    if (slips > 0)
        return failure_new(WALRAS_BAD_INPUT, "unknown option %s%s; did you mean %s%s?", dashes,
                           name, dashes, nearest);
    *found = declared(o, nearest);
    return NULL;
}

bool word_among(const char *word, const char *choices)
{
    size_t length = strlen(word);
    for (const char *at = choices; *at; at += *at == '|') {
        size_t span = strcspn(at, "|");
        if (span == length && strncasecmp(at, word, length) == 0)
            return true;
        at += span;
    }
    return false;
}

static const char YES[] = "yes|true|on|1", NO[] = "no|false|off|0";

/* NULL if `text` suits the option; otherwise what would. */
static const char *objection(const option_spec *spec, const char *text)
{
    double value = 0;
    const char *end = number_parse(text, &value);
    bool number = end && !*end, whole = number && value == trunc(value) && value <= INT_MAX;
    switch (spec->kind) {
    case OPTION_SWITCH:
        return word_among(text, YES) || word_among(text, NO) ? NULL : "yes or no";
    case OPTION_COUNT:
        return whole && value >= 1 ? NULL : "a whole number of 1 or more";
    case OPTION_WHOLE:
        return whole && value >= 0 ? NULL : "a whole number of 0 or more";
    case OPTION_NUMBER:
        return number && value >= 0 ? NULL : "a number of 0 or more";
    case OPTION_SIGNED:
        return number ? NULL : "a number";
    case OPTION_POSITIVE:
        return number && value > 0 ? NULL : "a number above 0";
    case OPTION_INTERVAL:
        return (whole || (end && strcmp(end, "s") == 0)) && value >= 0
                   ? NULL
                   : "iterations, as in 10, or seconds, as in 60s";
    case OPTION_CHOICE:
        return word_among(text, spec->argument) ? NULL : spec->argument;
    case OPTION_TEXT:
        return *text ? NULL : spec->argument;
    default:
        return *text ? NULL : "a path";
    }
}

failure *options_assign(options *o, option *target, const char *text)
{
    /* NOLINTNEXTLINE(*.NullDereference): options_find has found it. */
    const char *expected = objection(target->spec, text);
    if (expected)
        return failure_new(WALRAS_BAD_INPUT, "%s: found \"%s\", expected %s", target->spec->name,
                           text, expected);
    if (target->spec->kind == OPTION_SWITCH)
        text = word_among(text, YES) ? "yes" : "no";
    target->restored = false;
    NEED(target->text = arena_format(&o->memory, "%s", text));
    return NULL;
}

failure *options_set(options *o, const char *name, const char *text)
{
    option *target = NULL;
    TRY(options_find(o, name, "", &target));
    return options_assign(o, target, text);
}

failure *options_set_key(options *o, const char *key, const char *value, const char *folder)
{
    option *target = NULL;
    file_path path;
    TRY(options_find(o, key + strspn(key, "-"), "", &target));
    if (target->text) /* NOLINT(*.NullDereference): likewise. */
        return failure_new(WALRAS_BAD_INPUT, "%s is set twice", target->spec->name);
    if (!*value || (target->spec->kind != OPTION_PATH && target->spec->kind != OPTION_INPUT))
        return options_assign(o, target, value);
    TRY(path_join(&path, folder, value));
    return options_assign(o, target, path.text);
}

failure *options_recall(options *o, const char *name, const char *text)
{
    option *target = declared(o, name);
    if (!target || target->text)
        return NULL;
    TRY(options_assign(o, target, text));
    target->restored = true;
    return NULL;
}

void options_unset(options *o, const char *name)
{
    option *found = declared(o, name);
    if (found)
        found->text = NULL;
}

failure *options_compact(options *o)
{
    arena fresh = {0};
    size_t size = 1;
    for (size_t i = 0; i < o->all.count; i++)
        size += o->all.at[i].text ? strlen(o->all.at[i].text) + 1 : 0;
    char *next = arena_take(&fresh, size, 1);
    NEED(next);
    for (option *each = o->all.at; each < o->all.at + o->all.count; each++)
        if (each->text) {
            size_t length = strlen(each->text) + 1;
            each->text = memcpy(next, each->text, length);
            next += length;
        }
    arena_free(&o->memory);
    o->memory = fresh;
    return NULL;
}

bool options_given(const options *o, const char *name)
{
    const option *found = declared(o, name);
    return found && found->text;
}

bool options_given_anew(const options *o, const char *name)
{
    const option *found = declared(o, name);
    return found && found->text && !found->restored;
}

const char *options_text(const options *o, const char *name)
{
    const option *found = declared(o, name);
    if (!found)
        return NULL;
    return found->text ? found->text : found->spec->fallback;
}

double options_number(const options *o, const char *name)
{
    const char *text = options_text(o, name);
    double value = NAN;
    return text && number_parse(text, &value) ? value : NAN;
}

double options_number_or(const options *o, const char *name, double otherwise)
{
    return options_text(o, name) ? options_number(o, name) : otherwise;
}

int options_integer(const options *o, const char *name, int otherwise)
{
    double value = options_number(o, name);
    return isnan(value) ? otherwise : (int)value;
}

bool options_is(const options *o, const char *name, const char *text)
{
    const char *value = options_text(o, name);
    return value && strcasecmp(value, text) == 0;
}

bool options_on(const options *o, const char *name)
{
    return options_is(o, name, "yes");
}

failure *options_save(const options *o, record *saved)
{
    for (const option *each = o->all.at; each < o->all.at + o->all.count; each++) {
        if (!each->text || each->spec->role == OPTION_TRANSIENT)
            continue;
        file_path absolute;
        bool is_path = each->spec->kind == OPTION_PATH || each->spec->kind == OPTION_INPUT;
        if (is_path)
            TRY(path_absolute(&absolute, each->text));
        TRY(record_put_text(saved, each->spec->name, is_path ? absolute.text : each->text));
    }
    return NULL;
}

static bool same_value(const char *a, const char *b)
{
    double x = 0, y = 0;
    return strcasecmp(a, b) == 0 || (number_parse(a, &x) && number_parse(b, &y) && x == y);
}

static failure *check_same(const option_spec *spec, const char *text, const record *saved)
{
    const char *stored = record_text(saved, spec->name), *was = stored ? stored : spec->fallback;
    if (spec->role != OPTION_DEFINES || (was && text ? same_value(was, text) : was == text))
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "--%s cannot change: the run began with %s", spec->name,
                       was ? was : "its default");
}

failure *options_restore(options *o, const record *saved)
{
    for (option *each = o->all.at; each < o->all.at + o->all.count; each++) {
        const char *stored = record_text(saved, each->spec->name);
        if (each->text)
            TRY(check_same(each->spec, each->text, saved));
        else if (stored)
            TRY(options_recall(o, each->spec->name, stored));
    }
    return NULL;
}

failure *options_check_unchanged(const options *o, const record *saved, const char *except)
{
    for (const option *each = o->all.at; each < o->all.at + o->all.count; each++)
        if (strcmp(each->spec->name, except) != 0)
            TRY(check_same(each->spec, options_text(o, each->spec->name), saved));
    return NULL;
}
