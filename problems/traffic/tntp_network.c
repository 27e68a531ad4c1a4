#include "problems/traffic/tntp.h"

#include "problems/traffic/tntp_header.h"

#include <math.h>

/* Returns the number of fields through `fields`. Those after the power may be missing. */
static failure *read_link(scanner *s, road_link *link, int *fields)
{
    enum { TOLL_FIELD = 8 };
    *link = (road_link){.line = s->line};
    TRY(scanner_integer(s, "a node", 0, INT64_MAX, &link->from_id));
    TRY(scanner_integer(s, "a node", 0, INT64_MAX, &link->to_id));
    TRY(scanner_nonnegative(s, "a capacity", &link->capacity));
    TRY(scanner_nonnegative(s, "a length", &link->length));
    TRY(scanner_nonnegative(s, "a free-flow time", &link->free_time));
    TRY(scanner_nonnegative(s, "a factor B", &link->b));
    TRY(scanner_nonnegative(s, "a power", &link->power));
    for (*fields = TOLL_FIELD - 1; !scanner_at_line_end(s) && !scanner_accept(s, ';'); ++*fields) {
        if (*fields == TOLL_FIELD)
            TRY(scanner_number(s, "a toll", &link->toll));
        else
            scanner_skip_word(s);
    }
    if (link->capacity == 0 && link->free_time * link->b * link->power > 0)
        return scanner_failure(s, "found capacity 0, expected a positive one on a link whose time "
                                  "grows with flow");
    return NULL;
}

static failure *read_links(scanner *s, const tntp_header *header, road_network *network)
{
    for (int usual = 0, fields = 0; scanner_next_word(s); usual = usual ? usual : fields) {
        road_link link;
        TRY(read_link(s, &link, &fields));
        /* With a field left empty, the later ones would be read in the wrong places. */
        if (usual && fields != usual)
            return scanner_failure(
                s, "found %d fields, expected %d as on line %d%s", fields, usual,
                network->links.at[0].line,
                scanner_next_word(&(scanner){.at = s->at}) ? "" : "; is the file truncated?");
        APPEND(network->links, link);
    }
    if ((int64_t)network->links.count < header->links)
        return scanner_failure(s,
                               "the file ends after %zu links, expected %lld by <NUMBER OF "
                               "LINKS>; is it truncated?",
                               network->links.count, (long long)header->links);
    return network->links.count ? NULL : scanner_expected(s, "a link");
}

static int compare_ids(const void *left, const void *right)
{
    int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

int road_network_find(const road_network *network, int64_t id)
{
    const int64_t *ids = network->node_id.at;
    if (id > 0 && id <= (int64_t)network->node_id.count && ids[id - 1] == id)
        return (int)id - 1;
    const int64_t *found = bsearch(&id, ids, network->node_id.count, sizeof id, compare_ids);
    return found ? (int)(found - ids) : -1;
}

static failure *number_nodes(road_network *network, int64_t first_through_node)
{
    for (size_t a = 0; a < network->links.count; a++) {
        const road_link *link = &network->links.at[a];
        if (!a || link->from_id != link[-1].from_id)
            APPEND(network->node_id, link->from_id);
        APPEND(network->node_id, link->to_id);
    }
    int64_t *ids = network->node_id.at;
    size_t distinct = 0;
    qsort(ids, network->node_id.count, sizeof *ids, compare_ids);
    for (size_t i = 0; i < network->node_id.count; i++)
        if (!distinct || ids[i] != ids[distinct - 1]) {
            network->closed_count += first_through_node > 1 && ids[i] < first_through_node;
            ids[distinct++] = ids[i];
        }
    network->node_id.count = distinct;
    for (road_link *link = network->links.at; link < network->links.at + network->links.count;
         link++) {
        link->from = road_network_find(network, link->from_id);
        link->to = road_network_find(network, link->to_id);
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
        const int64_t ends[] = {link->from_id, link->to_id};
        for (int end = 0; end < 2; end++)
            if ((ends[end] < 1 || ends[end] > nodes) && !strays++) {
                first = link;
                stray = ends[end];
            }
    }
    int64_t count = (int64_t)network->node_id.count;
    if (!first || (count <= nodes && (strays > 1 || count <= SOME_SIZE)))
        return NULL;
    return input_failure(network->path, first->line,
                         "found node %lld, out of range: expected 1 to %lld by <NUMBER OF NODES>",
                         (long long)stray, (long long)nodes);
}

static failure *read_network(job *j, scanner *s, road_network *network)
{
    tntp_header header;
    TRY(job_open_input(j, "network", network->path, TNTP_COMMENT, s));
    TRY(tntp_read_header(s, &header));
    if (scanner_accept_word(s, "Origin"))
        return scanner_failure(s, "found a trip table, expected a network; are the two files "
                                  "swapped? The order is NET TRIPS");
    network->declared_zones = header.zones;
    network->declared_nodes = header.nodes;
    network->toll_factor = header.toll_factor;
    network->distance_factor = header.distance_factor;
    TRY(read_links(s, &header, network));
    if (header.links >= 0 && (int64_t)network->links.count > header.links)
        notify(&j->warnings, "%s has %zu links, though its header says %lld; all are used",
               network->path, network->links.count, (long long)header.links);
    TRY(number_nodes(network, header.first_through_node));
    return check_node_range(network);
}

failure *tntp_read_network(job *j, road_network *network)
{
    *network = (road_network){.path = options_text(&j->options, "network")};
    scanner s = {0};
    failure *failed = read_network(j, &s, network);
    scanner_close(&s);
    return failed;
}

void road_network_free(road_network *network)
{
    free(network->links.at);
    free(network->node_id.at);
    *network = (road_network){0};
}
