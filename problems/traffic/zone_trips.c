#include "problems/traffic/zone_trips.h"

#include <math.h>

failure *zone_trips_create(zone_trips *z, const road_layout *layout, const graph *g,
                           const int *number, const int *zone_node, int count)
{
    int *start = NULL;
    double *nothing = NULL;
    z->count = count;
    NEW(&z->memory, z->node, count);
    NEW(&z->memory, z->start, count);
    NEW(&z->memory, z->end, count);
    NEW(&z->memory, start, count);
    NEW(&z->memory, nothing, count);
    COPY(z->node, zone_node, count);
    for (int zone = 0; zone < count; zone++) {
        start[zone] = layout->start[zone_node[zone]];
        z->start[zone] = number[start[zone]];
        z->end[zone] = number[layout->end[zone_node[zone]]];
    }
    return demand_create(&z->origins, &z->memory, g, count, start, start, nothing, number);
}

void zone_trips_free(zone_trips *z)
{
    record_free(&z->pairs);
    arena_free(&z->memory);
    *z = (zone_trips){0};
}

static failure *find_connected(zone_trips *z, const graph *g, arena *scratch)
{
    int *from = NULL, *to = NULL, cells = z->count * z->count;
    bool *connected = NULL;
    NEW(scratch, from, cells);
    NEW(scratch, to, cells);
    NEW(&z->memory, connected, cells);
    for (int row = 0, cell = 0; row < z->count; row++)
        for (int column = 0; column < z->count; column++, cell++) {
            from[cell] = z->start[row];
            to[cell] = z->end[column];
        }
    TRY(demand_check_paths(g, cells, from, to, connected));
    for (int zone = 0; zone < z->count; zone++)
        connected[zone * z->count + zone] = false;
    z->connected = connected;
    return NULL;
}

/* Counts the class's pairs, and notes its trips that are not loaded. */
static int count_pairs(const zone_trips *z, scenario *s, int k, const double *matrix,
                       unreachable_trips *lost)
{
    const road_class *class = &s->plan.classes.at[k];
    const names *ids = &s->network.node_ids;
    int count = 0;
    for (int row = 0, cell = 0; row < z->count; row++)
        for (int column = 0; column < z->count; column++, cell++) {
            double volume = class->demand_scale * matrix[cell];
            if (z->connected[cell]) {
                count += volume > 0;
            } else if (row == column) {
                s->within_zones += volume;
            } else if (volume > 0) {
                s->dropped[k] += volume;
                unreachable_add(lost, (unreachable_trips){names_at(ids, z->node[row]),
                                                          names_at(ids, z->node[column]),
                                                          class->name, volume, 0, 0});
            }
        }
    return count;
}

static void list_pairs(const zone_trips *z, const scenario *s, const double *const *matrices,
                       const demand *d)
{
    int given[MOST_CLASSES], count = 0;
    COPY(given, s->first_pair, MOST_CLASSES);
    d->first[0] = 0;
    for (int o = 0; o < z->count; d->first[++o] = count)
        for (int k = 0; k < scenario_class_count(s); k++) {
            const road_class class = s->plan.classes.at[k];
            int row = z->origins.given_pair[o] * z->count, first = count;
            for (int column = 0; column < z->count; column++) {
                double volume = class.demand_scale * matrices[k][row + column];
                d->destination[count] = z->end[column];
                d->volume[count] = class.pce * volume;
                count += (volume > 0) & z->connected[row + column];
            }
            for (int p = first; p < count; p++)
                d->given_pair[p] = given[k]++;
        }
}

/* Each array by pair has one spare element, which lets list_pairs do without a branch. */
failure *zone_trips_pack(zone_trips *z, scenario *s, const graph *g, const double *const *matrices)
{
    arena scratch = {0};
    failure *failed = z->connected ? NULL : find_connected(z, g, &scratch);
    arena_free(&scratch);
    TRY(failed);
    NEED(z->connected);
    unreachable_trips lost = {0};
    int classes = scenario_class_count(s);
    for (int k = 0; k < classes; k++)
        s->first_pair[k + 1] = s->first_pair[k] + count_pairs(z, s, k, matrices[k], &lost);
    TRY(unreachable_report(&s->asked, &lost, ""));

    demand d = {0};
    size_t room = (size_t)s->first_pair[classes] + 1;
    z->pairs.count = 0;
    RECORD_PUT(&z->pairs, "first_pair", s->first_pair, classes + 1);
    RECORD_ADD(&z->pairs, "first", d.first, z->count + 1);
    RECORD_ADD(&z->pairs, "destination", d.destination, room);
    RECORD_ADD(&z->pairs, "given_pair", d.given_pair, room);
    RECORD_ADD(&z->pairs, "volume", d.volume, room);
    TRY(zone_trips_unpack(z, s, &d));
    list_pairs(z, s, matrices, &d);
    return NULL;
}

failure *zone_trips_unpack(const zone_trips *z, scenario *s, demand *d)
{
    const int *first = NULL, *destination = NULL, *given_pair = NULL;
    const double *volume = NULL;
    size_t room = record_count(&z->pairs, "volume");
    RECORD_GET(&z->pairs, "first_pair", s->first_pair, scenario_class_count(s) + 1);
    RECORD_VIEW(&z->pairs, "first", first, z->count + 1);
    RECORD_VIEW(&z->pairs, "destination", destination, room);
    RECORD_VIEW(&z->pairs, "given_pair", given_pair, room);
    RECORD_VIEW(&z->pairs, "volume", volume, room);
    *d = (demand){z->count,           z->origins.origin, (int *)first,
                  (int *)destination, (double *)volume,  (int *)given_pair};
    return NULL;
}
