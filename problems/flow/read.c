/* Tells the formats apart, and reads the two that list links and pairs:
 *
 *     planar  the counts of nodes, links and pairs; then "tail head cost capacity"; then the pairs
 *     oboe    one file of "tail head capacity cost", and one of pairs
 *
 * A pair is "origin destination demand". */
#include "problems/flow/flow.h"

#include "common/io/files.h"

#include <limits.h>
#include <math.h>
#include <strings.h>

flow_cost flow_cost_of(const job *j)
{
    if (options_is(&j->options, "cost", "linear"))
        return COST_LINEAR;
    return options_is(&j->options, "cost", "bpr") ? COST_BPR : COST_KLEINROCK;
}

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

static failure *read_planar(job *j, scanner *s, multiflow *f)
{
    static const char *const names[] = {"the number of nodes", "the number of links",
                                        "the number of commodities"};
    int64_t counts[3] = {0};
    TRY(job_open_numbers(j, "network", options_text(&j->options, "network"), s));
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

static failure *read_oboe(job *j, scanner *s, multiflow *f)
{
    if (!options_given(&j->options, "demand"))
        return failure_new(WALRAS_BAD_INPUT, "the oboe format needs a DEMAND file too");
    TRY(job_open_numbers(j, "network", options_text(&j->options, "network"), s));
    bool cost_first = titles_put_cost_first(s);
    for (scanner_next_word(s); *s->at || !f->tail.count; scanner_next_word(s))
        TRY(failure_suffix(read_link(s, f, INT_MAX, cost_first),
                           f->tail.count ? "" : " (the file of links comes first)"));
    scanner_close(s);
    TRY(job_open_numbers(j, "demand", options_text(&j->options, "demand"), s));
    int nodes = f->node_count;
    for (scanner_next_word(s); *s->at || !f->commodity_count; scanner_next_word(s))
        TRY(read_pair(s, f, nodes));
    return NULL;
}

/* Where `path` is NAME.arc or NAME.arc.gz and the like, cuts it down to NAME. */
static bool cut_mnetgen_ending(char *path, const char **packing)
{
    static const char *const endings[] = {".nod", ".arc", ".mut", ".sup"};
    size_t length = strlen(path);
    *packing = length > 3 && strcmp(path + length - 3, ".gz") == 0 ? ".gz" : "";
    length -= strlen(*packing);
    for (size_t i = 0; i < COUNT_OF(endings) && length > 4; i++)
        if (strncasecmp(path + length - 4, endings[i], 4) == 0) {
            path[length - 4] = '\0';
            return true;
        }
    return false;
}

static failure *read_any_format(job *j, scanner *s, multiflow *f)
{
    const options *o = &j->options;
    const char *packing = "";
    file_path stem;
    snprintf(stem.text, PATH_SIZE, "%s", options_text(o, "network"));
    bool four_files = cut_mnetgen_ending(stem.text, &packing),
         automatic = options_is(o, "format", "auto");
    if (options_is(o, "format", "oboe") || (automatic && options_given(o, "demand")))
        return read_oboe(j, s, f);
    if (options_given(o, "demand"))
        return failure_new(WALRAS_BAD_INPUT, "only the oboe format has a DEMAND file");
    if (options_is(o, "format", "mnetgen") || (automatic && four_files))
        return flow_read_mnetgen(j, stem.text, packing, f);
    return read_planar(j, s, f);
}

failure *flow_read(job *j, multiflow *f)
{
    const char *path = options_text(&j->options, "network");
    scanner s = {0};
    failure *failed = read_any_format(j, &s, f);
    scanner_close(&s);
    TRY(failed);
    TRY(flow_drop_unused_nodes(j, f));
    double scale = options_number(&j->options, "demand-scale");
    for (size_t i = 0; i < f->supplies.count; i++)
        f->supplies.at[i].amount *= scale;
    TRY(multiflow_index(f));

    if (flow_cost_of(j) == COST_LINEAR)
        return NULL;
    bool suits = flow_is_pairs(f);
    for (int a = 0; suits && a < multiflow_link_count(f); a++)
        suits = isfinite(flow_link_capacity(f, a));
    if (!suits)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: --cost %s needs a capacity on every link, the same links for all "
                           "commodities, and one source and sink for each",
                           path, options_text(&j->options, "cost"));
    return NULL;
}

double flow_link_capacity(const multiflow *f, int link)
{
    int resource = f->offers.at[link].resource;
    return resource == NO_RESOURCE ? INFINITY : f->capacity.at[resource];
}

bool flow_pair(const multiflow *f, int commodity, int *from, int *to, double *volume)
{
    if (f->first_supply[commodity + 1] == f->first_supply[commodity + 2])
        return false;
    const node_supply *ends = &f->supplies.at[f->first_supply[commodity + 1]];
    int source = ends[1].amount > 0;
    *from = ends[source].node;
    *to = ends[!source].node;
    *volume = ends[source].amount;
    return *volume > 0;
}

bool flow_is_pairs(const multiflow *f)
{
    double largest = 0;
    if (f->first_supply[1] || f->offers.count != f->tail.count ||
        f->first_offer[1] != multiflow_link_count(f))
        return false;
    for (int k = 0; k < f->commodity_count; k++) {
        int first = f->first_supply[k + 1], count = f->first_supply[k + 2] - first;
        if (count && (count != 2 || f->supplies.at[first].node == f->supplies.at[first + 1].node))
            return false;
        largest = fmax(largest, count ? fabs(f->supplies.at[first].amount) : 0);
    }
    for (int a = 0, last_resource = NO_RESOURCE; a < multiflow_link_count(f); a++) {
        const offer *o = &f->offers.at[a];
        bool shared = o->resource != NO_RESOURCE && o->resource <= last_resource;
        if (o->link != a || o->cost < 0 || shared ||
            o->capacity < fmin(largest, flow_link_capacity(f, a)))
            return false;
        last_resource = o->resource == NO_RESOURCE ? last_resource : o->resource;
    }
    return true;
}
