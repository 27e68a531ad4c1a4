#include "formats/tntp/tntp.h"

#include "common/base/number.h"
#include "formats/tntp/header.h"

#include <ctype.h>
#include <math.h>

typedef struct link_ends {
    int64_t ids[2];
} link_ends;

typedef struct network_file {
    scanner *text;
    road_network *network;
    LIST(link_ends) ends; /* by link */
} network_file;

/* In the format's own order. Those from the speed on may be missing. */
typedef enum { FROM, TO, CAPACITY, LENGTH, TIME, FACTOR, POWER, SPEED, TOLL, OTHER } column;
enum { MOST_COLUMNS = 32 };

static column column_titled(const char *title, size_t length)
{
    static const char *const TITLES[OTHER] = {" initnode tail from ",
                                              " termnode head to ",
                                              " capacity ",
                                              " length ",
                                              " freeflowtime fftt ",
                                              " b alpha ",
                                              " power beta ",
                                              " speed speedlimit ",
                                              " toll "};
    char word[32] = " ";
    size_t letters = 1;
    for (const char *c = title; c < title + length && *c != '(' && letters + 2 < sizeof word; c++)
        if (isalpha((unsigned char)*c))
            word[letters++] = *c;
    word[letters] = ' ';
    column found = FROM;
    while (found < OTHER && !strcasestr(TITLES[found], word))
        found++;
    return found;
}

/* The comment above the links decides, if it has a title for each column that is needed. */
static void find_columns(const scanner *s, const tntp_header *header, column *roles)
{
    column titled[MOST_COLUMNS];
    int times[OTHER + 1] = {0}, count = 0;
    const char *at = memrchr(header->end, TNTP_COMMENT, (size_t)(s->at - header->end));
    bool has_separator = at && strcspn(at, "\t,;") + 2 < strcspn(at, "\n");
    const char *stops = has_separator ? "\t,;\"\r\n" : " \r\n";
    for (at = at ? at + 1 : ""; *(at += strspn(at, " \t,;\"")) > '\r' && count < MOST_COLUMNS;) {
        size_t length = strcspn(at, stops);
        times[titled[count++] = column_titled(at, length)]++;
        at += length;
    }
    bool whole = true;
    for (column c = FROM; c < SPEED; c++)
        whole &= times[c] == 1;
    for (int k = 0; k < MOST_COLUMNS; k++)
        roles[k] = !whole ? (k < OTHER ? (column)k : OTHER) : k < count ? titled[k] : OTHER;
    if (!times[TOLL] && roles[TOLL] == OTHER)
        roles[TOLL] = TOLL;
}

static failure *read_field(scanner *s, column role, road_link *link, link_ends *ends)
{
    static const char *const NAMES[] = {"a capacity", "a length", "a free-flow time", "a factor B",
                                        "a power"};
    double *numbers[] = {&link->capacity, &link->length, &link->free_time, &link->alpha,
                         &link->beta};
    if (role <= TO)
        return scanner_integer(s, "a node", 0, INT64_MAX, &ends->ids[role]);
    if (role < SPEED)
        return scanner_nonnegative(s, NAMES[role - CAPACITY], numbers[role - CAPACITY]);
    if (role == TOLL)
        return scanner_number(s, "a toll", &link->toll);
    scanner_skip_word(s);
    return NULL;
}

/* Returns the number of fields through `fields`. */
static failure *read_link(scanner *s, const column *roles, road_link *link, link_ends *ends,
                          int *fields)
{
    *link = (road_link){.path = s->path, .line = s->line};
    *fields = 0;
    for (int needed = SPEED; needed || (!scanner_at_line_end(s) && !scanner_accept(s, ';'));) {
        column role = *fields < MOST_COLUMNS ? roles[*fields] : OTHER;
        TRY(read_field(s, role, link, ends));
        needed -= role < SPEED;
        ++*fields;
    }
    if (link->capacity == 0 && link->free_time * link->alpha * link->beta > 0)
        return scanner_failure(s, "found capacity 0, expected a positive one on a link whose time "
                                  "grows with flow");
    return NULL;
}

static failure *read_links(network_file *f, const tntp_header *header)
{
    scanner *s = f->text;
    road_network *network = f->network;
    column roles[MOST_COLUMNS];
    find_columns(s, header, roles);
    for (int usual = 0, fields = 0; scanner_next_word(s); usual = usual ? usual : fields) {
        road_link link;
        link_ends ends;
        TRY(read_link(s, roles, &link, &ends, &fields));
        /* With a field left empty, the later ones would be read in the wrong places. */
        if (usual && fields != usual)
            return scanner_failure(
                s, "found %d fields, expected %d as on line %d%s", fields, usual,
                network->links.at[0].line,
                scanner_next_word(&(scanner){.at = s->at}) ? "" : "; is the file truncated?");
        APPEND(network->links, link);
        APPEND(f->ends, ends);
    }
    if ((int64_t)network->links.count < header->links)
        return scanner_failure(s,
                               "the file ends after %zu links, expected %lld by <NUMBER OF "
                               "LINKS>; is it truncated?",
                               network->links.count, (long long)header->links);
    return network->links.count ? NULL : scanner_expected(s, "a link");
}

static failure *number_nodes(const network_file *f, int64_t first_through_node)
{
    road_network *n = f->network;
    for (const link_ends *e = f->ends.at; e < f->ends.at + f->ends.count; e++) {
        if (e == f->ends.at || e->ids[0] != e[-1].ids[0])
            APPEND(n->node_number, e->ids[0]);
        APPEND(n->node_number, e->ids[1]);
    }
    int64_t *ids = n->node_number.at;
    qsort(ids, n->node_number.count, sizeof *ids, road_compare_numbers);
    for (size_t i = 0, distinct = 0; i < n->node_number.count; i++)
        if (!distinct || ids[i] != ids[distinct - 1]) {
            bool closed = first_through_node > 1 && ids[i] < first_through_node;
            APPEND(n->nodes, (road_node){NAN, NAN, (int)distinct, .closed = closed});
            TRY(names_add(&n->node_ids, integer_format(ids[i]).text));
            ids[distinct++] = ids[i];
        }
    n->node_number.count = n->nodes.count;
    for (size_t a = 0; a < f->ends.count; a++) {
        n->links.at[a].from = road_network_node(n, f->ends.at[a].ids[0]);
        n->links.at[a].to = road_network_node(n, f->ends.at[a].ids[1]);
    }
    return NULL;
}

/* Ids are labels, and may be as large as they like. One outside 1 .. <NUMBER OF NODES> is a mistake
 * only if that makes too many nodes, or if it is the single stray in a network of some size. */
static failure *check_node_range(const road_network *network)
{
    enum { SOME_SIZE = 10 };
    const road_link *first = NULL;
    int64_t nodes = network->declared_nodes, stray = 0, strays = 0;
    for (size_t a = 0; nodes >= 0 && a < network->links.count; a++) {
        const road_link *link = &network->links.at[a];
        const int64_t ends[] = {network->node_number.at[link->from],
                                network->node_number.at[link->to]};
        for (int end = 0; end < 2; end++)
            if ((ends[end] < 1 || ends[end] > nodes) && !strays++) {
                first = link;
                stray = ends[end];
            }
    }
    int64_t count = (int64_t)network->nodes.count;
    if (!first || (count <= nodes && (strays > 1 || count <= SOME_SIZE)))
        return NULL;
    return input_failure(network->path, first->line,
                         "found node %lld, out of range: expected 1 to %lld by <NUMBER OF NODES>",
                         (long long)stray, (long long)nodes);
}

static failure *read_network(network_file *f, const notifier *warnings)
{
    scanner *s = f->text;
    road_network *network = f->network;
    tntp_header header;
    s->comment = TNTP_COMMENT;
    TRY(tntp_read_header(s, &header));
    if (scanner_accept_word(s, "Origin"))
        return scanner_failure(s, "found a trip table, expected a network; are the two files "
                                  "swapped? The order is NET TRIPS");
    network->declared_zones = header.zones;
    network->declared_nodes = header.nodes;
    network->toll_factor = header.toll_factor;
    network->distance_factor = header.distance_factor;
    TRY(read_links(f, &header));
    if (header.links >= 0 && (int64_t)network->links.count > header.links)
        notify(warnings, "%s has %zu links, though its header says %lld; all are used",
               network->path, network->links.count, (long long)header.links);
    TRY(number_nodes(f, header.first_through_node));
    return check_node_range(network);
}

failure *tntp_read_network(scanner *text, const notifier *warnings, road_network *network)
{
    network_file f = {.text = text, .network = network};
    network->zones_are_nodes = true;
    failure *failed = read_network(&f, warnings);
    free(f.ends.at);
    return failed;
}
