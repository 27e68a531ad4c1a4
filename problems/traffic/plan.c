#include "problems/traffic/plan.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "common/io/ini_file.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

static const char CARS[] = "auto|car|sov|drive|a|c";

static const option_spec CLASS_KEYS[] = {
    {"trips", OPTION_PATH, OPTION_DEFINES, "FILE", NULL, NULL},
    {"matrix", OPTION_TEXT, OPTION_DEFINES, "a name", NULL, NULL},
    {"pce", OPTION_POSITIVE, OPTION_DEFINES, "X", NULL, NULL},
    {"demand-scale", OPTION_NUMBER, OPTION_DEFINES, "X", NULL, NULL},
    {"value-of-time", OPTION_POSITIVE, OPTION_DEFINES, "X", NULL, NULL},
    {"toll-factor", OPTION_NUMBER, OPTION_DEFINES, "X", NULL, NULL},
    {"distance-factor", OPTION_NUMBER, OPTION_DEFINES, "X", NULL, NULL},
    {"uses", OPTION_TEXT, OPTION_DEFINES, "a list of uses", NULL, NULL},
    {"banned", OPTION_TEXT, OPTION_DEFINES, "a list of links", NULL, NULL},
    {0}};

typedef struct plan_file {
    road_plan *plan;
    scanner text;
    file_path folder;
    options keys[MOST_CLASSES];
    text_buffer gist; /* what a resumed run must find unchanged */
} plan_file;

/* A bare [class] or [scheme] is only a heading, like any other section that has no meaning here. */
static const char *named(const char *section, const char *kind)
{
    const char *name = ini_section_name(section, kind);
    return name && *name ? name : NULL;
}

bool plan_owns_section(const char *section)
{
    return named(section, "class") || named(section, "scheme");
}

plain_name plan_plain_name(const char *name)
{
    plain_name plain = {""};
    for (size_t i = 0; name[i] && i + 1 < sizeof plain.text; i++)
        plain.text[i] = (char)(isalnum((unsigned char)name[i]) || name[i] == '-' ? name[i] : '_');
    return plain;
}

static failure *check_distinct(const char *name, const char *other)
{
    if (strcasecmp(plan_plain_name(name).text, plan_plain_name(other).text) != 0)
        return NULL;
    return failure_new(
        WALRAS_BAD_INPUT,
        "found the name \"%s\", expected one that differs from \"%s\" in its letters "
        "or digits",
        name, other);
}

int plan_find_class(const road_plan *plan, const char *name)
{
    int c = plan_class_count(plan) - 1;
    while (c >= 0 && strcasecmp(plan->classes.at[c].name, name) != 0)
        c--;
    return c;
}

static failure *add_class(plan_file *f, const char *name)
{
    road_plan *plan = f->plan;
    if (plan->classes.count == MOST_CLASSES)
        return failure_new(WALRAS_BAD_INPUT, "found more than %d classes", MOST_CLASSES);
    for (size_t c = 0; c < plan->classes.count; c++)
        TRY(check_distinct(name, plan->classes.at[c].name));
    road_class added = {.name = arena_format(&plan->memory, "%s", name)};
    NEED(added.name);
    TRY(options_declare(&f->keys[plan->classes.count], CLASS_KEYS));
    APPEND(plan->classes, added);
    return NULL;
}

static failure *check_one_toll_factor(const options *o)
{
    if (options_given(o, "value-of-time") && options_given(o, "toll-factor"))
        return failure_new(WALRAS_BAD_INPUT,
                           "value-of-time and toll-factor say the same; give one");
    return NULL;
}

static failure *take_class_key(plan_file *f, const char *name, const ini_entry *e)
{
    if (plan_find_class(f->plan, name) < 0)
        TRY(add_class(f, name));
    int c = plan_find_class(f->plan, name);
    TRY(options_set_key(&f->keys[c], e->key, e->value, f->folder.text));
    if (strcasecmp(e->key, "banned") == 0)
        f->plan->classes.at[c].banned_line = e->line;
    return check_one_toll_factor(&f->keys[c]);
}

static failure *take_change(plan_file *f, const char *name, const ini_entry *e)
{
    road_plan *plan = f->plan;
    if (names_find(&plan->schemes, name) <= 0) {
        for (int s = 0; s < names_count(&plan->schemes); s++)
            TRY(check_distinct(name, names_at(&plan->schemes, s)));
        TRY(names_add(&plan->schemes, name));
    }
    int length = (int)strcspn(e->key, " \t");
    const char *subject = e->key + length + strspn(e->key + length, " \t");
    file_path path;
    TRY(path_join(&path, f->folder.text, e->value));
    road_change change = {
        names_find(&plan->schemes, name), e->line,
        arena_format(&plan->memory, "%.*s", length, e->key),
        arena_format(&plan->memory, "%s", subject),
        arena_format(&plan->memory, "%s", strcasecmp(e->key, "add") == 0 ? path.text : e->value)};
    NEED(change.action && change.subject && change.value);
    APPEND(plan->changes, change);
    return NULL;
}

static failure *take_entry(void *context, const ini_entry *e)
{
    plan_file *f = context;
    if (!plan_owns_section(e->section))
        return NULL;
    const char *parts[] = {e->section, e->key, e->value}, *class = named(e->section, "class");
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        for (const char *c = parts[i]; c <= parts[i] + strlen(parts[i]); c++)
            APPEND(f->gist, *c);
    return class ? take_class_key(f, class, e) : take_change(f, named(e->section, "scheme"), e);
}

/* Times are taken to be minutes, and a value of time to be by the hour. */
static double toll_factor_of(const options *o)
{
    return options_given(o, "value-of-time") ? 60 / options_number(o, "value-of-time")
                                             : options_number(o, "toll-factor");
}

static failure *keep_text(road_plan *plan, const char **kept, const char *text)
{
    if (text)
        NEED(*kept = arena_format(&plan->memory, "%s", text));
    return NULL;
}

static failure *set_uses(road_plan *plan, road_class *c, const char *given)
{
    bool is_car = !*c->name || word_among(c->name, CARS);
    char *uses = arena_format(&plan->memory, "%s", given ? given : is_car ? CARS : c->name);
    NEED(c->uses = uses);
    for (; given && *uses; uses++)
        *uses = (char)(strchr(",; \t", *uses) ? '|' : *uses);
    return NULL;
}

/* The job's own options supply whatever a class does not set. */
static failure *fill_class(road_plan *plan, road_class *c, const options *own, const options *all)
{
    TRY(keep_text(plan, &c->trips, options_text(options_given(own, "trips") ? own : all, "trips")));
    TRY(keep_text(plan, &c->matrix,
                  options_text(options_given(own, "matrix") ? own : all, "matrix")));
    TRY(keep_text(plan, &c->banned, options_text(own, "banned")));
    c->pce = options_number_or(own, "pce", 1);
    c->demand_scale =
        options_number(all, "demand-scale") * options_number_or(own, "demand-scale", 1);
    c->toll_factor = isnan(toll_factor_of(own)) ? toll_factor_of(all) : toll_factor_of(own);
    c->distance_factor =
        options_number_or(own, "distance-factor", options_number(all, "distance-factor"));
    return set_uses(plan, c, options_text(own, "uses"));
}

static failure *read_plan(job *j, plan_file *f)
{
    road_plan *plan = f->plan;
    TRY(names_add(&plan->schemes, "base"));
    if (plan->path) {
        TRY(scanner_open(&f->text, plan->path, 0));
        TRY(ini_file_folder(&f->text, &f->folder));
        TRY(ini_file_read(&f->text, take_entry, f));
    }
    if (f->gist.count || record_text(&j->earlier, "hash of classes and schemes"))
        TRY(job_note_input(j, "classes and schemes", plan->path, &f->gist));
    else
        options_unset(&j->options, "job"); /* so that the run does not depend on the file */
    TRY(check_one_toll_factor(&j->options));
    if (!plan->classes.count)
        TRY(add_class(f, ""));
    for (size_t c = 0; c < plan->classes.count; c++)
        TRY(fill_class(plan, &plan->classes.at[c], &f->keys[c], &j->options));
    return NULL;
}

failure *plan_read(job *j, road_plan *plan)
{
    *plan = (road_plan){.path = options_text(&j->options, "job")};
    plan_file f = {.plan = plan};
    failure *failed = read_plan(j, &f);
    for (int c = 0; c < MOST_CLASSES; c++)
        options_free(&f.keys[c]);
    scanner_close(&f.text);
    free(f.gist.at);
    return failed;
}

failure *plan_create_plain(road_plan *plan)
{
    *plan = (road_plan){0};
    APPEND(plan->classes, (road_class){.name = "", .uses = CARS, .pce = 1, .demand_scale = 1});
    return names_add(&plan->schemes, "base");
}

failure *plan_create_for(road_plan *plan, const options *o, const road_class *classes, int count)
{
    double toll_factor = isnan(toll_factor_of(o)) ? 0 : toll_factor_of(o);
    double distance_factor = options_number_or(o, "distance-factor", 0);
    *plan = (road_plan){0};
    TRY(check_one_toll_factor(o));
    for (const road_class *c = classes; c < classes + count; c++) {
        APPEND(plan->classes,
               (road_class){.uses = CARS,
                            .pce = c->pce,
                            .demand_scale = options_number(o, "demand-scale"),
                            .toll_factor = isnan(c->toll_factor) ? toll_factor : c->toll_factor,
                            .distance_factor =
                                isnan(c->distance_factor) ? distance_factor : c->distance_factor});
        TRY(keep_text(plan, &plan->classes.at[c - classes].name, c->name));
    }
    return names_add(&plan->schemes, "base");
}

void plan_free(road_plan *plan)
{
    free(plan->classes.at);
    free(plan->changes.at);
    names_free(&plan->schemes);
    arena_free(&plan->memory);
}
