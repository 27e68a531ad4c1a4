/* The trips between zones, as the readers of TNTP, CSV and OMX files collect them. */
#ifndef WALRAS_ROAD_TRIP_TABLE_H
#define WALRAS_ROAD_TRIP_TABLE_H

#include "formats/road/road_network.h"

/* Pairs with trips, in the files' order. Their ends are zones of the network or, counted on from
 * there, of `lone_zones`. */
typedef struct trip_table {
    int_list from, to;
    double_list volume;
    names lone_zones;
} trip_table;

/* One file to add to the table. */
typedef struct trip_file {
    /* The caller sets these. */
    const char *name, *path;           /* the name is that under which the file is noted */
    const char *matrix, *usual_matrix; /* which of several, for OMX and CSV; may be NULL */
    const char *mapping;               /* from an OMX file's rows to zones; may be NULL */
    bool is_tntp;                      /* otherwise the content tells the format */
    bool allows_unknown_zones;         /* they become lone zones; otherwise they are an error */

    /* The reader sets these. */
    double within_zones;                 /* trips that need no link, and are left out */
    double toll_factor, distance_factor; /* from a TNTP header; otherwise 0 */
} trip_file;

void trips_free(trip_table *trips);

const char *trips_zone_id(const trip_table *trips, const road_network *n, int zone);

/* For the readers. */
failure *trips_append(trip_table *trips, int from, int to, double volume);
/* Adds trips between the zones that have these ids. */
failure *trips_add(trip_table *trips, const road_network *n, trip_file *file, const char *origin,
                   const char *destination, double volume);
failure *trips_lone_zone(trip_table *trips, const road_network *n, const char *id, int *zone);
/* Fails for a zone that the network lacks, unless the file may have such zones. */
failure *trips_find_zone(trip_table *trips, const road_network *n, const trip_file *file,
                         const char *id, int *zone);

#endif
