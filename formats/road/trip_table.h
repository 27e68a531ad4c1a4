/* Trip tables, as TNTP, CSV or OMX. */
#ifndef WALRAS_TRIP_TABLE_H
#define WALRAS_TRIP_TABLE_H

#include "formats/road/road_network.h"

/* Pairs with trips, in the files' order. Their ends are zones of the network or, counted on from
 * there, of `lone_zones`. */
typedef struct trip_table {
    int_list from, to;
    double_list volume;
    names lone_zones;
} trip_table;

/* A file of trips to add to the table, and what its reader finds besides the trips. */
typedef struct trip_file {
    const char *name, *path;             /* the first as the job's input */
    const char *matrix, *usual_matrix;   /* which of several, for OMX and CSV; may be NULL */
    double within_zones;                 /* trips that need no link, and are left out */
    double toll_factor, distance_factor; /* from a TNTP header; otherwise 0 */
} trip_file;

failure *trips_read(job *j, const road_network *n, trip_file *file, trip_table *trips);
void trips_free(trip_table *trips);

const char *trips_zone_id(const trip_table *trips, const road_network *n, int zone);

/* For the readers. */
failure *trips_append(trip_table *trips, int from, int to, double volume);
failure *trips_read_omx(job *j, const road_network *n, trip_file *file, trip_table *trips);
/* Adds trips between the zones that have these ids. */
failure *trips_add(const job *j, trip_table *trips, const road_network *n, trip_file *file,
                   const char *origin, const char *destination, double volume);
failure *trips_lone_zone(trip_table *trips, const road_network *n, const char *id, int *zone);
/* A zone that the network lacks is an error, unless such trips are to be dropped. */
failure *trips_find_zone(const job *j, trip_table *trips, const road_network *n, const char *id,
                         int *zone);

#endif
