#include "problems/traffic/scenario.h"

#include "common/sum.h"
#include "workers/paths/demand.h"

static int arrival_node(const scenario *s, int node)
{
    return node < s->network.closed_count ? (int)s->network.node_id.count + node : node;
}

int64_t scenario_node_id(const scenario *s, int node)
{
    int count = (int)s->network.node_id.count;
    return s->network.node_id.at[node < count ? node : node - count];
}

static double option_or(const options *o, const char *name, double otherwise)
{
    return options_given(o, name) ? options_number(o, name) : otherwise;
}

failure *scenario_read_network(job *j, scenario *s)
{
    const road_network *network = &s->network;
    TRY(tntp_read_network(j, &s->network));
    double toll_factor = option_or(&j->options, "toll-factor", network->toll_factor);
    double distance_factor = option_or(&j->options, "distance-factor", network->distance_factor);
    s->system_optimum = options_is(&j->options, "objective", "system");
    s->node_count = (int)network->node_id.count + network->closed_count;

    int count = scenario_link_count(s);
    NEW(&s->memory, s->fixed_cost, count);
    NEW(&s->memory, s->tail, count);
    NEW(&s->memory, s->head, count);
    for (int a = 0; a < count; a++) {
        const road_link *link = &network->links.at[a];
        s->tail[a] = link->from;
        s->head[a] = arrival_node(s, link->to);
        s->fixed_cost[a] =
            link->free_time + toll_factor * link->toll + distance_factor * link->length;
        if (s->fixed_cost[a] < 0 || !isfinite(s->fixed_cost[a]))
            return input_failure(network->path, link->line,
                                 "found a cost of %g with toll and length, expected 0 or more",
                                 s->fixed_cost[a]);
    }
    return graph_create(&s->roads, &s->memory, s->node_count, count, s->tail, s->head, NULL);
}

/* The first pair without a path, and how many there are. */
typedef struct stranded {
    int64_t origin, destination;
    double volume;
    int pairs;
} stranded;

static void strand(scenario *s, stranded *lost, int64_t origin, int64_t destination, double volume)
{
    if (!lost->pairs++)
        *lost = (stranded){origin, destination, volume, 1};
    s->dropped += volume;
}

static void keep_pair(trip_table *t, size_t *kept, int from, int to, double volume)
{
    t->from.at[*kept] = from;
    t->to.at[*kept] = to;
    t->volume.at[(*kept)++] = volume;
}

static int64_t zone_id(const scenario *s, int end)
{
    int count = (int)s->network.node_id.count;
    return end < count ? s->network.node_id.at[end] : s->trips.lone_zone_id.at[end - count];
}

static failure *keep_connected_pairs(scenario *s, double scale, stranded *lost)
{
    trip_table *t = &s->trips;
    int nodes = (int)s->network.node_id.count;
    size_t kept = 0;
    for (size_t p = 0; p < t->volume.count; p++) {
        int from = t->from.at[p], to = t->to.at[p];
        double volume = scale * t->volume.at[p];
        if (volume > 0 && from < nodes && to < nodes)
            keep_pair(t, &kept, from, arrival_node(s, to), volume);
        else if (volume > 0)
            strand(s, lost, zone_id(s, from), zone_id(s, to), volume);
    }
    size_t count = kept;
    bool *connected = NULL;
    NEW(&s->memory, connected, count);
    TRY(demand_check_paths(&s->roads, (int)count, t->from.at, t->to.at, connected));
    kept = 0;
    for (size_t p = 0; p < count; p++) {
        int from = t->from.at[p], to = t->to.at[p];
        if (connected[p])
            keep_pair(t, &kept, from, to, t->volume.at[p]);
        else
            strand(s, lost, scenario_node_id(s, from), scenario_node_id(s, to), t->volume.at[p]);
    }
    t->from.count = t->to.count = t->volume.count = kept;
    return NULL;
}

failure *scenario_read_trips(job *j, scenario *s)
{
    double scale = options_number(&j->options, "demand-scale");
    stranded lost = {0};
    TRY(tntp_read_trips(j, &s->network, &s->trips));
    TRY(keep_connected_pairs(s, scale, &lost));
    s->within_zones = scale * s->trips.within_zones;
    s->loaded = sum_of(s->trips.volume.at, (int)s->trips.volume.count);

    if (lost.pairs && options_is(&j->options, "unreachable", "error"))
        return failure_new(WALRAS_INFEASIBLE,
                           "no path leads from zone %lld to zone %lld, for %.10g trips (in all: "
                           "%.10g trips, %d pair%s). With --unreachable drop, the rest is loaded",
                           (long long)lost.origin, (long long)lost.destination, lost.volume,
                           s->dropped, lost.pairs, lost.pairs == 1 ? "" : "s");
    if (lost.pairs)
        notify(&j->warnings,
               "dropped %.10g trips that have no path (%d pair%s, the first from zone %lld to zone "
               "%lld)",
               s->dropped, lost.pairs, lost.pairs == 1 ? "" : "s", (long long)lost.origin,
               (long long)lost.destination);
    if (s->within_zones > 0)
        notify(&j->warnings, "%.10g trips stay within their zone and are not loaded",
               s->within_zones);
    return NULL;
}

void scenario_free(scenario *s)
{
    road_network_free(&s->network);
    trip_table_free(&s->trips);
    arena_free(&s->memory);
}
