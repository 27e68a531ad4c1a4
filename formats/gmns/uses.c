#include "formats/gmns/uses.h"

#include "common/io/options.h"

#include <ctype.h>
#include <stdio.h>

static const char BETWEEN[] = ",;| \t";

/* A link for these alone is closed to cars by intent. */
static const char OTHER_USES[] =
    "none|walk|walking|foot|ped|pedestrian|w|p|bike|bicycle|cycle|b|bus|transit|t|rail|railway|"
    "tram|"
    "ferry|aeroway|taxi|truck|trucks|hov|hov2|hov3|hov2+|hov3+|parking|shoulder|auto|car|sov|drive";

typedef struct use_name {
    char text[64]; /* in lower case */
} use_name;

/* Moves past the next name, which ends at one of `ends`. False at the end of the list. */
static bool next_use(const char **at, const char *ends, use_name *use)
{
    *at += strspn(*at, BETWEEN);
    size_t span = strcspn(*at, ends), length = span;
    while (length && isblank((unsigned char)(*at)[length - 1]))
        length--;
    snprintf(use->text, sizeof use->text, "%.*s", (int)length, *at);
    for (char *c = use->text; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    *at += span;
    return span > 0;
}

bool uses_admit(const char *list, const char *class_uses)
{
    bool any = false;
    for (use_name use; next_use(&list, BETWEEN, &use); any = true)
        if (word_among(use.text, "all") || word_among(use.text, class_uses))
            return true;
    return !any;
}

typedef struct group_file {
    csv_table table;
    names groups, members; /* by row; a group may have several */
    names allowed;         /* by the list in hand */
    text_buffer list;
    int_list widened; /* by word of the network: the word that replaces it, or 0 */
} group_file;

/* A group's name may have blanks, which otherwise separate uses. */
static bool next_member(const group_file *f, const char **at, use_name *use)
{
    const char *start = *at;
    if (next_use(at, ",;|", use) && names_find(&f->groups, use->text) >= 0)
        return true;
    *at = start;
    return next_use(at, BETWEEN, use);
}

static failure *allow(group_file *f, const char *list)
{
    for (use_name use; next_member(f, &list, &use);)
        if (names_find(&f->allowed, use.text) < 0)
            TRY(names_add(&f->allowed, use.text));
    return NULL;
}

static bool allows_all_of(const group_file *f, const char *group)
{
    int count = 0;
    for (int row = 0; row < names_count(&f->groups); row++) {
        const char *list =
            strcmp(names_at(&f->groups, row), group) ? "" : names_at(&f->members, row);
        for (use_name use; next_member(f, &list, &use); count++)
            if (names_find(&f->allowed, use.text) < 0)
                return false;
    }
    return count > 0;
}

/* Repeats until nothing is added, so groups may nest in any order, and even in a circle. */
static failure *find_allowed(group_file *f, const char *list)
{
    names_free(&f->allowed);
    TRY(allow(f, list));
    for (int before = 0; before < names_count(&f->allowed);) {
        before = names_count(&f->allowed);
        for (int row = 0; row < names_count(&f->groups); row++) {
            const char *group = names_at(&f->groups, row);
            if (names_find(&f->allowed, group) >= 0)
                TRY(allow(f, names_at(&f->members, row)));
            else if (strcmp(group, "all") != 0 && allows_all_of(f, group))
                TRY(allow(f, group));
        }
    }
    return NULL;
}

static failure *widen(group_file *f, road_network *n, int *uses)
{
    int *widened = &f->widened.at[*uses];
    if (*uses && !*widened) {
        TRY(find_allowed(f, names_at(&n->words, *uses)));
        f->list.count = 0;
        for (int k = 0; k < names_count(&f->allowed); k++) {
            if (k)
                APPEND(f->list, ',');
            for (const char *c = names_at(&f->allowed, k); *c; c++)
                APPEND(f->list, isblank((unsigned char)*c) ? '_' : *c);
        }
        APPEND(f->list, 0);
        TRY(road_network_word(n, f->list.at, widened));
    }
    *uses = *widened;
    return NULL;
}

static bool changes_a_class(const group_file *f, const road_network *n, const gmns_reader *reader)
{
    for (int word = 0; word < (int)f->widened.count; word++)
        for (int k = 0; f->widened.at[word] && k < reader->class_count; k++)
            if (uses_admit(names_at(&n->words, word), reader->classes[k].uses) !=
                uses_admit(names_at(&n->words, f->widened.at[word]), reader->classes[k].uses))
                return true;
    return false;
}

static failure *read_groups(group_file *f)
{
    csv_table *t = &f->table;
    int group = 0, members = 0;
    TRY(csv_read_header(t, "use_group"));
    TRY(csv_need(t, "use_group", &group));
    TRY(csv_need(t, "uses", &members));
    FOR_ROWS (t) {
        use_name name;
        if (!next_use(&(const char *){csv_text(t, group)}, "", &name))
            return scanner_failure(&t->text, "found an empty field, expected use_group");
        TRY(names_add(&f->groups, name.text));
        TRY(names_add(&f->members, csv_text(t, members)));
    }
    return NULL;
}

static failure *add_groups(const gmns_reader *reader, group_file *f, road_network *n)
{
    const scanner *text = &f->table.text;
    TRY(read_groups(f));
    RESIZE(f->widened, names_count(&n->words));
    ZERO(f->widened.at, f->widened.count);
    for (size_t a = 0; a < n->links.count; a++)
        TRY(widen(f, n, &n->links.at[a].uses));
    for (size_t k = 0; k < n->turns.count; k++)
        TRY(widen(f, n, &n->turns.at[k].uses));
    /* Only then is the file an input that a stored run must have read. */
    if (!changes_a_class(f, n, reader))
        return NULL;
    TRY(input_note_inference(&reader->inputs, "groups of uses", text->path));
    return input_note_file(&reader->inputs, "use_group.csv", text->path, text->hash);
}

failure *uses_add_groups(const gmns_reader *reader, road_network *n, const char *path)
{
    group_file f = {.table = {.warnings = reader->inputs.warnings}};
    failure *failed = scanner_open(&f.table.text, path, 0);
    failed = failed ? failed : add_groups(reader, &f, n);
    csv_close(&f.table);
    names_free(&f.groups);
    names_free(&f.members);
    names_free(&f.allowed);
    free(f.list.at);
    free(f.widened.at);
    return failed;
}

static bool is_unknown(const char *list, const gmns_reader *reader)
{
    for (int k = 0; k < reader->class_count; k++)
        if (uses_admit(list, reader->classes[k].uses))
            return false;
    for (use_name use; next_use(&list, BETWEEN, &use);)
        if (word_among(use.text, OTHER_USES))
            return false;
    return true;
}

void uses_warn_of_unknown(const gmns_reader *reader, const road_network *n)
{
    const road_link *first = NULL;
    int count = 0, known = 0; /* the second spares most links the test */
    for (const road_link *l = n->links.at; l < n->links.at + n->links.count; l++)
        if (l->uses == known || !is_unknown(names_at(&n->words, l->uses), reader))
            known = l->uses;
        else if (!count++)
            first = l;
    if (first)
        notify(
            reader->inputs.warnings,
            "%s:%d: allowed_uses \"%s\" admits no class (in all: %d links); name it in a class's "
            "uses, or in use_group.csv",
            first->path, first->line, names_at(&n->words, first->uses), count);
}
