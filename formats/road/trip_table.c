#include "formats/road/trip_table.h"

enum { MOST_PAIRS = INT32_MAX / 4 };

failure *trips_append(trip_table *trips, int from, int to, double volume)
{
    if (trips->volume.count == MOST_PAIRS)
        return failure_new(WALRAS_BAD_INPUT, "more than %d pairs of zones have trips", MOST_PAIRS);
    APPEND(trips->from, from);
    APPEND(trips->to, to);
    APPEND(trips->volume, volume);
    return NULL;
}

failure *trips_lone_zone(trip_table *trips, const road_network *n, const char *id, int *zone)
{
    if (names_find(&trips->lone_zones, id) < 0)
        TRY(names_add(&trips->lone_zones, id));
    *zone = names_count(road_zone_ids(n)) + names_find(&trips->lone_zones, id);
    return NULL;
}

failure *trips_find_zone(trip_table *trips, const road_network *n, const trip_file *file,
                         const char *id, int *zone)
{
    if ((*zone = names_find(road_zone_ids(n), id)) >= 0)
        return NULL;
    if (*id && file->allows_unknown_zones)
        return trips_lone_zone(trips, n, id, zone);
    return failure_new(WALRAS_BAD_INPUT, "found trips for zone \"%s\", which the network lacks%s",
                       id, *id ? ". With --unreachable drop, the rest is loaded" : "");
}

const char *trips_zone_id(const trip_table *trips, const road_network *n, int zone)
{
    int known = names_count(road_zone_ids(n));
    return zone < known ? names_at(road_zone_ids(n), zone)
                        : names_at(&trips->lone_zones, zone - known);
}

failure *trips_add(trip_table *trips, const road_network *n, trip_file *file, const char *origin,
                   const char *destination, double volume)
{
    int from = 0, to = 0;
    if (volume == 0)
        return NULL;
    TRY(trips_find_zone(trips, n, file, origin, &from));
    TRY(trips_find_zone(trips, n, file, destination, &to));
    if (from != to)
        return trips_append(trips, from, to, volume);
    file->within_zones += volume;
    return NULL;
}

void trips_free(trip_table *trips)
{
    free(trips->from.at);
    free(trips->to.at);
    free(trips->volume.at);
    names_free(&trips->lone_zones);
    *trips = (trip_table){0};
}
