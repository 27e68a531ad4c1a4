#include "formats/link_list/link_list.h"

#include <limits.h>
#include <math.h>

static failure *read_link(scanner *s, multiflow *f, int64_t most_nodes, bool cost_first)
{
    int64_t tail = 0, head = 0;
    double cost = 0, capacity = 0;
    TRY(scanner_integer(s, "a node", 1, most_nodes, &tail));
    TRY(scanner_integer(s, "a node", 1, most_nodes, &head));
    if (cost_first)
        TRY(scanner_nonnegative(s, "a cost", &cost));
    TRY(scanner_nonnegative(s, "a capacity", &capacity));
    if (!cost_first)
        TRY(scanner_nonnegative(s, "a cost", &cost));
    int link = multiflow_link_count(f);
    if (link == FLOW_MOST)
        return scanner_failure(s, "more than %d links", FLOW_MOST);
    APPEND(f->tail, (int)tail - 1);
    APPEND(f->head, (int)head - 1);
    APPEND(f->capacity, capacity);
    APPEND(f->offers, (offer){link, EVERY_COMMODITY, link, cost, INFINITY});
    f->node_count = (int)fmax(f->node_count, fmax((double)tail, (double)head));
    return scanner_end_row(s);
}

static failure *read_pair(scanner *s, multiflow *f, int64_t most_nodes)
{
    int64_t origin = 0, destination = 0;
    double volume = 0;
    TRY(scanner_integer(s, "a node", 1, most_nodes, &origin));
    TRY(scanner_integer(s, "a node", 1, most_nodes, &destination));
    TRY(scanner_nonnegative(s, "a demand", &volume));
    if (f->commodity_count == FLOW_MOST)
        return scanner_failure(s, "more than %d commodities", FLOW_MOST);
    const node_supply ends[] = {{(int)origin - 1, f->commodity_count, volume},
                                {(int)destination - 1, f->commodity_count, -volume}};
    f->commodity_count++;
    f->node_count = (int)fmax(f->node_count, fmax((double)origin, (double)destination));
    for (int end = 0; end < 2 && origin != destination && volume > 0; end++)
        APPEND(f->supplies, ends[end ^ (origin > destination)]);
    return scanner_end_row(s);
}

failure *planar_read(scanner *s, multiflow *f)
{
    static const char *const names[] = {"the number of nodes", "the number of links",
                                        "the number of commodities"};
    int64_t counts[3] = {0};
    for (int i = 0; i < 3; i++) {
        scanner_next_word(s);
        TRY(scanner_integer(s, names[i], i < 2, FLOW_MOST, &counts[i]));
    }
    if (!scanner_at_line_end(s))
        return scanner_expected(s,
                                "only the counts of nodes, links and commodities; a list of links "
                                "without them needs its DEMAND file too");
    for (int64_t row = 0; row < counts[1] + counts[2]; row++) {
        scanner_next_word(s);
        TRY(row < counts[1] ? read_link(s, f, counts[0], true) : read_pair(s, f, counts[0]));
    }
    return scanner_next_word(s)
               ? scanner_expected(s, "the end of the file, by the counts at its top")
               : NULL;
}

/* Titles of the columns, in the line above the first link, may have them the other way round. */
static bool titles_put_cost_first(const scanner *s)
{
    const char *end = s->at, *start = NULL;
    while (end > s->text.at && strchr(" \t\r\n", end[-1]))
        end--;
    for (start = end; start > s->text.at && start[-1] != '\n';)
        start--;
    const char *cost = strcasestr(start, "cost"), *capacity = cost ? strcasestr(cost, "cap") : NULL;
    return capacity && capacity < end && *start != s->comment;
}

failure *oboe_read_links(scanner *s, multiflow *f)
{
    bool cost_first = titles_put_cost_first(s);
    for (scanner_next_word(s); *s->at || !f->tail.count; scanner_next_word(s))
        TRY(failure_suffix(read_link(s, f, INT_MAX, cost_first),
                           f->tail.count ? "" : " (the file of links comes first)"));
    return NULL;
}

failure *oboe_read_pairs(scanner *s, multiflow *f)
{
    int nodes = f->node_count;
    for (scanner_next_word(s); *s->at || !f->commodity_count; scanner_next_word(s))
        TRY(read_pair(s, f, nodes));
    return NULL;
}
