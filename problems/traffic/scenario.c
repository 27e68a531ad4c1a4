#include "problems/traffic/scenario.h"

#include "common/base/number.h"
#include "workers/solvers/paths/demand.h"

#include <math.h>

/* Turns zones into vertices. A pair with a zone that has none gets a loop, and a mark. */
static failure *find_paths(scenario *s, int *from, int *to, bool *connected)
{
    const trip_table *t = &s->trips;
    int zones = names_count(road_zone_ids(&s->network)), count = (int)t->volume.count;
    for (int p = 0; p < count; p++) {
        bool known = t->from.at[p] < zones && t->to.at[p] < zones;
        from[p] = known ? s->layout.start[t->from.at[p]] : 0;
        to[p] = known ? s->layout.end[t->to.at[p]] : 0;
    }
    TRY(demand_check_paths(&s->layout.roads, count, from, to, connected));
    for (int p = 0; p < count; p++)
        connected[p] &= from[p] != to[p];
    return NULL;
}

static failure *keep_connected_pairs(scenario *s, unreachable_trips *lost, arena *scratch)
{
    trip_table *t = &s->trips;
    int *from = NULL, *to = NULL, kept = 0;
    bool *connected = NULL;
    NEW(scratch, from, t->volume.count);
    NEW(scratch, to, t->volume.count);
    NEW(scratch, connected, t->volume.count);
    TRY(find_paths(s, from, to, connected));
    for (int c = 0, p = 0; c < scenario_class_count(s); s->first_pair[++c] = kept) {
        const road_class *class = &s->plan.classes.at[c];
        for (; p < s->first_pair[c + 1]; p++) {
            double volume = class->demand_scale * t->volume.at[p];
            if (volume > 0 && connected[p]) {
                t->from.at[kept] = from[p];
                t->to.at[kept] = to[p];
                t->volume.at[kept++] = class->pce * volume;
            } else if (volume > 0) {
                s->dropped[c] += volume;
                unreachable_add(lost,
                                (unreachable_trips){trips_zone_id(t, &s->network, t->from.at[p]),
                                                    trips_zone_id(t, &s->network, t->to.at[p]),
                                                    class->name, volume, 0, 0});
            }
        }
    }
    t->from.count = t->to.count = t->volume.count = (size_t)kept;
    return NULL;
}

failure *unreachable_report(const traffic_settings *asked, const unreachable_trips *lost,
                            const char *where)
{
    const char *plural = lost->pairs == 1 ? "" : "s";
    if (!lost->pairs)
        return NULL;
    const char *of_class = *lost->class ? " of class " : "";
    if (!asked->drop_unreachable)
        return failure_new(WALRAS_INFEASIBLE,
                           "%sno path leads from zone %s to zone %s, for %.10g trips%s%s (in all: "
                           "%.10g trips, %d pair%s). With --unreachable drop, the rest is loaded",
                           where, lost->origin, lost->destination, lost->volume, of_class,
                           lost->class, lost->total, lost->pairs, plural);
    notify(asked->warnings,
           "%sdropped %.10g trips that have no path (%d pair%s, the first from zone %s to zone %s)",
           where, lost->total, lost->pairs, plural, lost->origin, lost->destination);
    return NULL;
}

failure *scenario_place_trips(scenario *s)
{
    unreachable_trips lost = {0};
    arena scratch = {0};
    failure *failed = keep_connected_pairs(s, &lost, &scratch);
    arena_free(&scratch);
    TRY(failed);
    return unreachable_report(&s->asked, &lost, "");
}

static bool has_node(const road_arrays *given, int node)
{
    return node >= 0 && node < given->node_count;
}

static bool is_amount(double value)
{
    return value >= 0 && isfinite(value);
}

static failure *add_link(road_network *n, const road_arrays *given, int a)
{
    road_link link = {.from = given->tail[a],
                      .to = given->head[a],
                      .capacity = given->capacity[a],
                      .free_time = given->free_time[a],
                      .alpha = given->alpha[a],
                      .beta = given->beta[a],
                      .length = given->length ? given->length[a] : 0,
                      .toll = given->toll ? given->toll[a] : 0,
                      .preload = given->preload ? given->preload[a] : 0,
                      .kind = DELAY_BPR,
                      .path = "link",
                      .line = a};
    bool constant = link.free_time == 0 || link.alpha == 0 || link.beta == 0;
    if (!has_node(given, link.from) || !has_node(given, link.to))
        return failure_new(WALRAS_BAD_INPUT, "link %d has an end that is no node", a);
    if (!(link.capacity > 0 || constant) || !is_amount(link.capacity) ||
        !is_amount(link.free_time) || !is_amount(link.alpha) || !is_amount(link.beta))
        return failure_new(
            WALRAS_BAD_INPUT,
            "link %d needs a positive capacity, and a time, alpha and beta of 0 or more", a);
    APPEND(n->links, link);
    return NULL;
}

/* As in a TNTP file, each node is a zone, and its id counts from 1. */
failure *network_from_arrays(road_network *n, const road_arrays *given)
{
    TRY(road_network_start(n, "the network"));
    n->zones_are_nodes = true;
    const char *id = given->node_ids;
    for (int v = 0; v < given->node_count; v++) {
        APPEND(n->nodes, (road_node){NAN, NAN, .zone = v});
        APPEND(n->node_number, v + 1);
        TRY(names_add(&n->node_ids, id ? id : integer_format(v + 1).text));
        id = id ? id + strlen(id) + 1 : NULL;
    }
    for (int a = 0; a < given->link_count; a++)
        TRY(add_link(n, given, a));
    n->base_link_count = given->link_count;
    return NULL;
}

static failure *add_trips(scenario *s, const road_arrays *given)
{
    for (int p = 0; p < given->pair_count; p++) {
        int from = given->origin[p], to = given->destination[p];
        if (!has_node(given, from) || !has_node(given, to) || !is_amount(given->trips[p]))
            return failure_new(WALRAS_BAD_INPUT, "pair %d needs two nodes, and 0 or more trips", p);
        if (from == to)
            s->within_zones += given->trips[p];
        else
            TRY(trips_append(&s->trips, from, to, given->trips[p]));
    }
    s->first_pair[1] = (int)s->trips.volume.count;
    return NULL;
}

failure *scenario_from_arrays(scenario *s, const road_arrays *given, traffic_settings asked)
{
    *s = (scenario){.asked = asked};
    TRY(plan_create_plain(&s->plan));
    TRY(network_from_arrays(&s->network, given));
    TRY(road_network_index(&s->network));
    TRY(layout_create(&s->layout, &s->network, true));
    TRY(add_trips(s, given));
    return scenario_place_trips(s);
}

void scenario_free(scenario *s)
{
    plan_free(&s->plan);
    road_network_free(&s->network);
    layout_free(&s->layout);
    trips_free(&s->trips);
    names_free(&s->matrix_zones);
    arena_free(&s->memory);
}
