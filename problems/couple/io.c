/* The sections [market], [block NAME] and [simulator NAME] of a job file. Every rank parses them.
 */
#include "common/base/number.h"
#include "common/io/ini_file.h"
#include "problems/couple/coupling.h"
#include "problems/linear_support/input_texts.h"

#include <strings.h>

static const char BLANKS[] = " \t";
static const double DEFAULT_STEP = 1e-5;
/* A range with more names than this is taken for a mistake. */
enum { LONGEST_RANGE = 100000 };

typedef struct reading {
    coupling *coupling;
    const options *options;
    file_path folder;
    const char *path;
    int line;
    names keys;       /* each after its section, to tell one that is set twice */
    names expansion;  /* of the last pattern */
    text_buffer gist; /* what a resumed run must find unchanged */
} reading;

bool coupling_owns_section(const char *section)
{
    return ini_section_name(section, "market") || ini_section_name(section, "block") ||
           ini_section_name(section, "simulator");
}

static failure *note_gist(reading *r, const char *text)
{
    NEED(text);
    for (; *text; text++)
        APPEND(r->gist, *text);
    return NULL;
}

/* A name may hold a range, as in co2_{2030..2100..10}. */
static failure *expand(reading *r, const char *pattern, int length)
{
    arena *memory = &r->coupling->memory;
    const char *word = arena_format(memory, "%.*s", length, pattern);
    NEED(word);
    json_t *as_json = json_string(word);
    json_decref(as_json);
    if (!as_json)
        return failure_new(WALRAS_BAD_INPUT, "found a name that is not UTF-8");
    names_free(&r->expansion);
    const char *brace = strchr(word, '{');
    if (!brace)
        return names_add(&r->expansion, word);
    int64_t first = 0, last = 0, step = 1;
    const char *at = integer_parse(brace + 1, &first);
    at = at && strncmp(at, "..", 2) == 0 ? integer_parse(at + 2, &last) : NULL;
    at = at && strncmp(at, "..", 2) == 0 ? integer_parse(at + 2, &step) : at;
    if (!at || *at != '}' || strchr(at, '{') || first < 0 || last < first || last > INT32_MAX ||
        step < 1 || step > INT32_MAX || (last - first) / step > LONGEST_RANGE)
        return failure_new(WALRAS_BAD_INPUT,
                           "found \"%s\", expected one range such as co2_{2030..2100..10}", word);
    for (int64_t k = first; k <= last; k += step) {
        const char *name =
            arena_format(memory, "%.*s%d%s", (int)(brace - word), word, (int)k, at + 1);
        NEED(name);
        TRY(names_add(&r->expansion, name));
    }
    return NULL;
}

/* A comma between brackets is part of the name, as in flow[north,2030]. */
static int name_length(const char *text)
{
    int length = 0;
    for (int depth = 0; text[length] && !strchr(depth ? BLANKS : " \t,", text[length]); length++)
        depth += (strchr("[(", text[length]) != NULL) - (strchr("])", text[length]) != NULL);
    return length;
}

static failure *add_goods(reading *r, const char *list)
{
    names *goods = &r->coupling->goods;
    for (int length = 0; *(list += strspn(list, " \t,")); list += length) {
        length = name_length(list);
        TRY(expand(r, list, length));
        for (int k = 0; k < names_count(&r->expansion); k++) {
            const char *name = names_at(&r->expansion, k);
            if (names_find(goods, name) >= 0)
                return failure_new(WALRAS_BAD_INPUT, "the good %s is named twice", name);
            TRY(names_add(goods, name));
            TRY(note_gist(r, arena_format(&r->coupling->memory, "good %s\n", name)));
        }
    }
    return NULL;
}

static failure *add_limits(reading *r, const char *text, int simulator)
{
    coupling *c = r->coupling;
    int length = (int)strcspn(text, " \t<>=");
    const char *relation = text + length + strspn(text + length, BLANKS);
    limit each = {
        .line = r->line, .simulator = simulator, .good = -1, .equality = *relation == '='};
    each.sign = *relation == '>' ? -1 : 1;
    bool related = *relation && strchr("<>=", *relation);
    const char *side = relation + related + (related && relation[1] == '=');
    const char *end = number_parse(side + strspn(side, BLANKS), &each.bound);
    if (!length || !related || !end || *end)
        return failure_new(WALRAS_BAD_INPUT, "found \"%s\", expected a limit such as name <= 2.5",
                           text);
    if (each.equality && simulator >= 0)
        return failure_new(WALRAS_BAD_INPUT, "found =, but an outcome's limit is <= or >=");
    TRY(expand(r, text, length));
    for (int k = 0; k < names_count(&r->expansion); k++) {
        NEED(each.name = arena_format(&c->memory, "%s", names_at(&r->expansion, k)));
        APPEND(c->limits, each);
        TRY(note_gist(r, arena_format(&c->memory, "limit %d %s %c %s\n", simulator, each.name,
                                      *relation, number_format(each.bound).text)));
    }
    return NULL;
}

/* Quotes hold a word together. Nothing else is special, as there is no shell. */
static failure *split_words(arena *memory, const char *text, char ***words)
{
    char *to = NULL;
    NEW(memory, to, strlen(text) + 1);
    NEW(memory, *words, strlen(text) + 1);
    for (char **word = *words; *(text += strspn(text, BLANKS)); *to++ = '\0') {
        char quote = 0;
        for (*word++ = to; *text && (quote || !strchr(BLANKS, *text)); text++)
            if (quote ? *text == quote : strchr("\"'", *text) != NULL)
                quote = (char)(quote ? 0 : *text);
            else
                *to++ = *text;
        if (quote)
            return failure_new(WALRAS_BAD_INPUT, "found no closing %c", quote);
    }
    return **words ? NULL : failure_new(WALRAS_BAD_INPUT, "found nothing, expected a command");
}

/* Options check the values, and suggest a key for a misspelt one. */
static const option_spec PART_KEYS[] = {
    {.name = "model", .kind = OPTION_PATH},       {.name = "program", .kind = OPTION_PATH},
    {.name = "timeout", .kind = OPTION_POSITIVE}, {.name = "retries", .kind = OPTION_WHOLE},
    {.name = "step", .kind = OPTION_POSITIVE},    {.name = "convex", .kind = OPTION_SWITCH},
    {.name = "limit", .kind = OPTION_PATH},       {0}};

static failure *set_part_key(reading *r, part *p, int simulator, options *o, const ini_entry *e)
{
    arena *memory = &r->coupling->memory;
    option *found = NULL;
    TRY(options_declare(o, PART_KEYS));
    TRY(options_find(o, e->key, "", &found));
    TRY(options_assign(o, found, e->value));
    const char *key = found->spec->name;
    bool of_simulator =
        options_given(o, "step") || options_given(o, "convex") || options_given(o, "limit");
    if (simulator < 0 ? of_simulator : options_given(o, "model"))
        return failure_new(WALRAS_BAD_INPUT, "%s is a key of a %s", key,
                           of_simulator ? "simulator" : "block");
    if (options_given(o, "limit"))
        return add_limits(r, e->value, simulator);

    const char *place = arena_format(memory, "%d %s %s", simulator, p->name, key);
    NEED(place);
    if (names_find(&r->keys, place) >= 0)
        return failure_new(WALRAS_BAD_INPUT, "%s is set twice for %s", key, p->name);
    TRY(names_add(&r->keys, place));
    if (options_given(o, "program"))
        return split_words(memory, e->written, &p->program.words);
    if (options_given(o, "model")) {
        file_path path;
        TRY(path_join(&path, r->folder.text, e->value));
        NEED(p->model.path = arena_format(memory, "%s", path.text));
    }
    p->program.retries = options_integer(o, "retries", p->program.retries);
    p->convex |= options_on(o, "convex");
    if (options_given(o, "timeout"))
        p->program.patience.seconds = options_number(o, "timeout");
    if (options_given(o, "step"))
        p->step = options_number(o, "step");
    return NULL;
}

static int find_part(const part *parts, size_t count, const char *name)
{
    while (count && strcmp(parts[count - 1].name, name) != 0)
        count--;
    return (int)count - 1;
}

static failure *add_part(reading *r, const char *name, bool simulates)
{
    coupling *c = r->coupling;
    if (!*name || strchr(name, '{'))
        return failure_new(WALRAS_BAD_INPUT, "the section needs a name, as in [block north]");
    TRY(expand(r, name, (int)strlen(name)));
    if (find_part(c->blocks.at, c->blocks.count, name) >= 0 ||
        find_part(c->simulators.at, c->simulators.count, name) >= 0)
        return failure_new(WALRAS_BAD_INPUT, "%s is both a block and a simulator", name);
    double seconds = options_number(r->options, "timeout");
    part fresh = {.line = r->line,
                  .step = DEFAULT_STEP,
                  .program = {.folder = arena_format(&c->memory, "%s/", r->folder.text),
                              .patience.seconds = isnan(seconds) ? INFINITY : seconds,
                              .retries = options_integer(r->options, "retries", 0)}};
    NEED(fresh.program.folder);
    NEED(fresh.name = arena_format(&c->memory, "%s", name));
    if (simulates)
        APPEND(c->simulators, fresh);
    else
        APPEND(c->blocks, fresh);
    return note_gist(r, arena_format(&c->memory, "part %d %s\n", simulates, name));
}

static failure *on_entry(void *context, const ini_entry *e)
{
    reading *r = context;
    coupling *c = r->coupling;
    r->line = e->line;
    if (ini_section_name(e->section, "market")) {
        if (strcasecmp(e->key, "goods") == 0)
            return add_goods(r, e->value);
        return strcasecmp(e->key, "limit") == 0
                   ? add_limits(r, e->value, -1)
                   : failure_new(WALRAS_BAD_INPUT, "found %s, expected goods or limit", e->key);
    }
    const char *simulator = ini_section_name(e->section, "simulator");
    const char *name = simulator ? simulator : ini_section_name(e->section, "block");
    if (!name)
        return NULL;
    size_t count = simulator ? c->simulators.count : c->blocks.count;
    int k = find_part(simulator ? c->simulators.at : c->blocks.at, count, name);
    if (k < 0)
        TRY(add_part(r, name, simulator));
    k = k < 0 ? (int)count : k;
    options one = {0};
    failure *failed = simulator ? set_part_key(r, &c->simulators.at[k], k, &one, e)
                                : set_part_key(r, &c->blocks.at[k], -1, &one, e);
    options_free(&one);
    return failed;
}

static failure *check_part(const reading *r, const part *p, const char *needs)
{
    const external *e = &p->program;
    if (!e->words == !p->model.path)
        return input_failure(r->path, p->line, "%s needs %s", p->name, needs);
    if (e->words && external_mentions(e, INPUT_MARK) != external_mentions(e, OUTPUT_MARK))
        return input_failure(
            r->path, p->line,
            "the program of %s needs both " INPUT_MARK " and " OUTPUT_MARK ", or neither", p->name);
    return NULL;
}

static failure *check_whole(const reading *r)
{
    coupling *c = r->coupling;
    if (!goods_count(c))
        return input_failure(r->path, 1, "found no goods, expected \"goods = ...\" under [market]");
    if (!c->blocks.count)
        return input_failure(r->path, 1,
                             "found no block, expected a section such as [block north]");
    for (size_t k = 0; k < c->blocks.count; k++)
        TRY(check_part(r, &c->blocks.at[k], "either a model or a program"));
    for (size_t s = 0; s < c->simulators.count; s++) {
        const part *p = &c->simulators.at[s];
        bool limited = false;
        TRY(check_part(r, p, "a program"));
        for (size_t i = 0; i < c->limits.count; i++)
            limited |= c->limits.at[i].simulator == (int)s;
        if (!limited)
            return input_failure(r->path, p->line, "%s needs a limit on an outcome", p->name);
    }
    for (limit *l = c->limits.at; l < c->limits.at + c->limits.count; l++) {
        l->good = l->simulator < 0 ? names_find(&c->goods, l->name) : -1;
        if (l->simulator < 0 && l->good < 0)
            return input_failure(r->path, l->line, "found %s, expected one of the goods", l->name);
    }
    if (!c->limits.count)
        return input_failure(r->path, 1, "found no limit, so nothing couples the blocks");
    return NULL;
}

/* The job file is not hashed whole: a command or a timeout may need mending before a resume. */
static failure *gather(job *j, void *unused, record *texts)
{
    (void)unused;
    const char *path = options_text(&j->options, "job");
    scanner file = {0};
    file_path folder;
    failure *failed = scanner_open(&file, path, 0);
    failed = failed ? failed : ini_file_folder(&file, &folder);
    failed = failed ? failed : input_text_put(texts, "job", path, file.text.at);
    scanner_close(&file);
    return failed ? failed : record_put_text(texts, "folder", folder.text);
}

static failure *parse(reading *r, job *j, const record *texts)
{
    scanner text;
    TRY(input_text_view(texts, "job", &text));
    r->path = text.path;
    snprintf(r->folder.text, PATH_SIZE, "%s", record_text(texts, "folder"));
    TRY(ini_file_read(&text, on_entry, r));
    TRY(check_whole(r));
    return job_note_input(j, "goods, parts and limits", r->path, &r->gist);
}

/* A good that no block has is most likely misspelt. */
static failure *check_goods(const coupling *c, const char *path)
{
    for (int i = 0; i < goods_count(c); i++) {
        bool known = false;
        for (const part *p = c->blocks.at; p < c->blocks.at + c->blocks.count; p++)
            known |= !p->model.path || p->model.column[i] >= 0;
        if (!known)
            return failure_new(WALRAS_BAD_INPUT, "%s: no model has a column for the good %s", path,
                               names_at(&c->goods, i));
    }
    return NULL;
}

failure *coupling_read(coupling *c, job *j)
{
    reading r = {.coupling = c, .options = &j->options};
    record texts = {0};
    c->comm = j->comm;
    failure *failed = job_read_for_all(j, gather, NULL, &texts);
    failed = failed ? failed : comm_agree(j->comm, parse(&r, j, &texts));
    record_free(&texts);
    names_free(&r.keys);
    names_free(&r.expansion);
    free(r.gist.at);
    TRY(failed);
    for (size_t k = 0; k < c->blocks.count; k++)
        if (c->blocks.at[k].model.path)
            TRY(model_load(c, j, (int)k));
    return check_goods(c, options_text(&j->options, "job"));
}
