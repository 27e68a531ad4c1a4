/* A traffic job's inputs: its classes and schemes, the network, the graph to route on, and the
 * trips that have a path in some scheme. Both the solver and `verify` start from here. */
#ifndef WALRAS_TRAFFIC_SCENARIO_H
#define WALRAS_TRAFFIC_SCENARIO_H

#include "formats/road/trip_table.h"
#include "problems/traffic/layout.h"
#include "problems/traffic/plan.h"
#include "problems/traffic/settings.h"

typedef struct scenario {
    const options *options; /* for reading, writing and verifying */
    traffic_settings asked;
    road_plan plan;
    road_network network;
    road_layout layout;
    trip_table trips; /* between vertices of the layout, and in car equivalents */
    int first_pair[MOST_CLASSES + 1];
    double within_zones, dropped[MOST_CLASSES]; /* vehicles */
    names matrix_zones;                         /* the rows of a matrix, if one is written */
    arena memory;
} scenario;

/* Read the network first, and then the trips. Free the scenario after a failure too. */
failure *scenario_read_network(job *j, scenario *s);
failure *scenario_read_trips(job *j, scenario *s);
void scenario_free(scenario *s);

static inline int scenario_class_count(const scenario *s)
{
    return plan_class_count(&s->plan);
}

static inline const char *scenario_zone_id(const scenario *s, int vertex)
{
    return names_at(road_zone_ids(&s->network), s->layout.zone_at.at[vertex]);
}

/* Trips without a path: the first pair, and how many there are. */
typedef struct unreachable_trips {
    const char *origin, *destination, *class;
    double volume, total;
    int pairs;
} unreachable_trips;

static inline void unreachable_add(unreachable_trips *lost, unreachable_trips pair)
{
    if (!lost->pairs)
        *lost = pair;
    lost->total += pair.volume;
    lost->pairs++;
}

/* Fails or warns, as --unreachable says. The message starts with `where`. */
failure *unreachable_report(const traffic_settings *asked, const unreachable_trips *lost,
                            const char *where);

#endif
