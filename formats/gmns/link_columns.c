#include "formats/gmns/link_columns.h"

#include "common/io/options.h"

#include <math.h>
#include <stdio.h>

typedef struct link_number {
    const char *titles;
    size_t offset;
    double least;
} link_number;

static const link_number NUMBERS[] = {
    {"vdf_cap|vdf_cap1|capacity", offsetof(road_link, capacity), 0},
    {"length", offsetof(road_link, length), 0},
    {"vdf_fftt|vdf_fftt1|free_flow_time|free-flow-time|time", offsetof(road_link, free_time), 0},
    {"vdf_alpha|vdf_alpha1|alpha", offsetof(road_link, alpha), 0},
    {"vdf_beta|vdf_beta1|beta", offsetof(road_link, beta), 0},
    {"toll|vdf_toll|vdf_toll1", offsetof(road_link, toll), -INFINITY},
    {"preload|vdf_preload|vdf_preload1", offsetof(road_link, preload), 0}};

static double *number_in(road_link *link, const link_number *which)
{
    return (void *)((char *)link + which->offset);
}

double *link_number_named(road_link *link, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        if (word_among(name, NUMBERS[i].titles))
            return number_in(link, &NUMBERS[i]);
    return NULL;
}

void link_columns_find(link_columns *c, csv_table *t, const gmns_reader *reader)
{
    _Static_assert(COUNT_OF(NUMBERS) <= COUNT_OF(c->numbers), "a column for each number");
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        c->numbers[i] = csv_column(t, NUMBERS[i].titles);
    for (int k = 0; k < reader->class_count; k++) {
        char title[sizeof reader->classes[k].name + sizeof "toll_"];
        snprintf(title, sizeof title, "toll_%s", reader->classes[k].name);
        for (char *dash = strchr(title, '-'); dash; dash = strchr(dash, '-'))
            *dash = '_';
        c->class_tolls[k] = csv_column(t, title);
    }
    c->delay = csv_column(t, "vdf_type|delay");
    c->name = csv_exact_column(t, "name");
    c->uses = csv_column(t, "allowed_uses");
}

static failure *set_class_toll(road_network *n, int class_count, int link, int class, double toll)
{
    size_t at = (size_t)link * (size_t)class_count + (size_t) class;
    while (n->class_tolls.count <= at)
        APPEND(n->class_tolls, NAN);
    n->class_tolls.at[at] = toll;
    return NULL;
}

failure *link_columns_apply(const link_columns *c, csv_table *t, road_network *n, int class_count,
                            int link)
{
    road_link *l = &n->links.at[link];
    if (*csv_text(t, c->delay)) {
        TRY(csv_locate(t, road_link_choose_delay(l, csv_text(t, c->delay))));
        l->own_kind = true;
    }
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        TRY(csv_optional(t, c->numbers[i], NUMBERS[i].least, INFINITY, number_in(l, &NUMBERS[i])));
    if (word_among(csv_text(t, c->delay), "linear"))
        l->alpha = 0;
    for (int k = 0; k < class_count; k++) {
        double toll = NAN;
        TRY(csv_optional(t, c->class_tolls[k], -INFINITY, INFINITY, &toll));
        if (!isnan(toll))
            TRY(set_class_toll(n, class_count, link, k, toll));
    }
    if (*csv_text(t, c->name))
        TRY(road_network_word(n, csv_text(t, c->name), &l->name));
    if (*csv_text(t, c->uses))
        TRY(road_network_word(n, csv_text(t, c->uses), &l->uses));
    l->path = t->text.path;
    l->line = t->text.line;
    return NULL;
}

failure *link_key_find(link_key *key, csv_table *t)
{
    *key = (link_key){csv_column(t, "link_id"), csv_column(t, FROM_NODE), -1};
    return key->from >= 0 ? csv_need(t, TO_NODE, &key->to) : NULL;
}

/* Given both, the ends choose a direction of the link. */
failure *link_key_read(const link_key *key, csv_table *t, const road_network *n, int_list *links)
{
    const char *id = csv_id(t, key->id), *from = csv_id(t, key->from), *to = csv_id(t, key->to);
    size_t kept = links->count = 0;
    if (*id && !*from && !*to)
        return csv_locate(t, road_network_find(n, id, links));
    TRY(road_network_between(n, from, to, links));
    for (size_t i = 0; i < links->count; i++)
        if (!*id || strcmp(names_at(&n->link_ids, links->at[i]), id) == 0)
            links->at[kept++] = links->at[i];
    links->count = kept;
    if (kept)
        return NULL;
    return scanner_failure(&t->text, "found link %s%sfrom node %s to node %s, which %s lacks", id,
                           *id ? " " : "", from, to, n->path);
}

static failure *amend(csv_table *t, road_network *n, const gmns_reader *reader, int_list *links)
{
    link_key key;
    link_columns columns;
    TRY(link_key_find(&key, t));
    link_columns_find(&columns, t, reader);
    FOR_ROWS (t) {
        TRY(link_key_read(&key, t, n, links));
        for (size_t i = 0; i < links->count; i++)
            TRY(link_columns_apply(&columns, t, n, reader->class_count, links->at[i]));
    }
    return NULL;
}

failure *amendments_read(const gmns_reader *reader, road_network *n, const char *path)
{
    csv_table t = {0};
    int_list links = {0};
    failure *failed = csv_open(&t, &reader->inputs, "amendments", path, LINK_KEY);
    failed = failed ? failed : amend(&t, n, reader, &links);
    if (!failed)
        csv_warn_of_unused(&t, reader->inputs.warnings);
    csv_close(&t);
    free(links.at);
    return failed;
}
