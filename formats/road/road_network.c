#include "formats/road/road_network.h"

#include "common/base/number.h"
#include "common/io/options.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <strings.h>

/* Akcelik's parameters for a period of one hour, in minutes, and a delay parameter J of 0.1. */
static const double AKCELIK_ALPHA = 0.25 * 60, AKCELIK_BETA = 8 * 0.1;
static const double USUAL_STEEPNESS = 4;

failure *road_network_start(road_network *n, const char *path)
{
    *n = (road_network){.path = path, .declared_zones = -1, .declared_nodes = -1};
    return names_add(&n->words, "");
}

void road_network_free(road_network *n)
{
    void *lists[] = {n->links.at,      n->nodes.at,       n->turns.at,
                     n->bends.at,      n->class_tolls.at, n->node_number.at,
                     n->next_alike.at, n->next_from.at,   n->first_from.at};
    names tables[] = {n->node_ids, n->zone_ids, n->link_ids, n->words};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        names_free(&tables[i]);
    *n = (road_network){0};
}

failure *road_network_word(road_network *n, const char *word, int *number)
{
    *number = names_find(&n->words, word);
    if (*number >= 0)
        return NULL;
    *number = names_count(&n->words);
    return names_add(&n->words, word);
}

int road_compare_numbers(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

int road_network_node(const road_network *n, int64_t id)
{
    const int64_t *ids = n->node_number.at;
    if (id > 0 && id <= (int64_t)n->node_number.count && ids[id - 1] == id)
        return (int)id - 1;
    const int64_t *found = bsearch(&id, ids, n->node_number.count, sizeof id, road_compare_numbers);
    return found ? (int)(found - ids) : -1;
}

failure *road_network_index(road_network *n)
{
    int count = road_link_count(n);
    for (int a = names_count(&n->link_ids); a < count; a++)
        TRY(names_add(&n->link_ids, integer_format(a + 1).text));
    RESIZE(n->next_alike, count);
    RESIZE(n->next_from, count);
    RESIZE(n->first_from, n->nodes.count);
    memset(n->next_alike.at, -1, n->next_alike.count * sizeof(int));
    memset(n->first_from.at, -1, n->first_from.count * sizeof(int));
    for (int a = count - 1; a >= 0; a--) {
        int first = names_find(&n->link_ids, names_at(&n->link_ids, a));
        if (first != a) {
            n->next_alike.at[a] = n->next_alike.at[first];
            n->next_alike.at[first] = a;
        }
        n->next_from.at[a] = n->first_from.at[n->links.at[a].from];
        n->first_from.at[n->links.at[a].from] = a;
    }
    return NULL;
}

failure *road_network_between(const road_network *n, const char *from, const char *to,
                              int_list *links)
{
    int tail = names_find(&n->node_ids, from), head = names_find(&n->node_ids, to);
    for (int a = tail < 0 ? -1 : n->first_from.at[tail]; a >= 0; a = n->next_from.at[a])
        if (n->links.at[a].to == head)
            APPEND(*links, a);
    return NULL;
}

typedef struct short_name {
    char text[256];
} short_name;

static short_name trimmed(const char *text, size_t length)
{
    short_name name;
    for (; length && isblank((unsigned char)*text); length--)
        text++;
    while (length && isblank((unsigned char)text[length - 1]))
        length--;
    snprintf(name.text, sizeof name.text, "%.*s", (int)length, text);
    return name;
}

failure *road_network_find(const road_network *n, const char *name, int_list *links)
{
    size_t before = links->count;
    const char *arrow = strchr(name, '>');
    for (int a = names_find(&n->link_ids, name); a >= 0; a = n->next_alike.at[a])
        APPEND(*links, a);
    if (links->count == before && arrow)
        TRY(road_network_between(n, trimmed(name, (size_t)(arrow - name)).text,
                                 trimmed(arrow + 1, strlen(arrow + 1)).text, links));
    if (links->count > before)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "found \"%s\", expected a link of %s, by id or as FROM>TO",
                       name, n->path);
}

failure *road_network_find_all(const road_network *n, const char *list, char separator,
                               int_list *links)
{
    for (const char *at = list;; at++) {
        size_t length = (size_t)(strchrnul(at, separator) - at);
        TRY(road_network_find(n, trimmed(at, length).text, links));
        at += length;
        if (!*at)
            return NULL;
    }
}

failure *road_link_choose_delay(road_link *link, const char *name)
{
    static const char *const KINDS[DELAY_KINDS] = {"bpr", "conical", "akcelik", "davidson",
                                                   "kleinrock"};
    if (!word_among(name, DELAY_NAMES))
        return failure_new(WALRAS_BAD_INPUT, "found the delay function \"%s\", expected %s", name,
                           DELAY_NAMES);
    delay_kind was = link->kind;
    link->kind = DELAY_BPR;
    for (delay_kind kind = 0; kind < DELAY_KINDS; kind++)
        link->kind = strcasecmp(name, KINDS[kind]) == 0 ? kind : link->kind;
    if (strcasecmp(name, "linear") == 0)
        link->alpha = 0;
    else if (link->kind != was && link->kind == DELAY_CONICAL)
        link->alpha = was == DELAY_BPR && link->beta > 1 ? link->beta : USUAL_STEEPNESS;
    else if (link->kind != was && link->kind == DELAY_AKCELIK)
        link->alpha = AKCELIK_ALPHA, link->beta = AKCELIK_BETA;
    return NULL;
}
