/* The model of a traffic study: its classes and schemes, the network, the graph to route on, and
 * the trips that have a path in some scheme. Both the solver and `verify` start from here. */
#ifndef WALRAS_TRAFFIC_SCENARIO_H
#define WALRAS_TRAFFIC_SCENARIO_H

#include "formats/road/trip_table.h"
#include "problems/traffic/layout.h"
#include "problems/traffic/plan.h"
#include "problems/traffic/settings.h"

typedef struct scenario {
    const options *options; /* for reading, writing and verifying; NULL if built from arrays */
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

/* A network, and the trips of one class of vehicles. Nodes count from 0, and each is a zone that
 * traffic may pass through. A link takes the time  free_time (1 + alpha (flow / capacity)^beta). */
typedef struct road_arrays {
    int node_count, link_count, pair_count;
    const int *tail, *head;                            /* by link */
    const double *capacity, *free_time, *alpha, *beta; /* by link */
    const int *origin, *destination;                   /* by pair */
    const double *trips;                               /* by pair */
    const double *length, *toll, *preload;             /* by link; NULL for zeros */
    const char *node_ids; /* one after another, each with its zero; NULL to count from 1 */
} road_arrays;

/* Copies the nodes and links. Free the network after a failure too. */
failure *network_from_arrays(road_network *n, const road_arrays *given);

/* Copies the arrays. Free the scenario after a failure too. */
failure *scenario_from_arrays(scenario *s, const road_arrays *given, traffic_settings asked);

/* The last step in building any scenario, once it has its layout, and `trips` has each class's
 * vehicles between zones. Turns those into car equivalents between vertices. Trips without a path
 * are an error or are dropped, as the settings say. */
failure *scenario_place_trips(scenario *s);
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
