/* Road networks and trip tables in the TNTP text format. */
#ifndef WALRAS_TNTP_H
#define WALRAS_TNTP_H

#include "problems/job.h"

typedef struct road_link {
    int64_t from_id, to_id;
    int from, to; /* positions in the network's `node_id` */
    int line;
    double capacity, length, free_time, b, power, toll;
} road_link;

typedef struct road_network {
    const char *path;
    LIST(road_link) links;
    LIST(int64_t) node_id; /* rising; only those that some link has */
    int closed_count;      /* so many nodes, the first, carry no through traffic */
    int64_t declared_zones, declared_nodes;
    double toll_factor, distance_factor; /* from the header; 0 if it has none */
} road_network;

/* Pairs with trips, in the file's order. An end that no link touches is numbered from the
 * network's node count on, in `lone_zone_id`. */
typedef struct trip_table {
    int_list from, to;
    double_list volume;
    LIST(int64_t) lone_zone_id;
    double within_zones; /* trips that need no link, and are left out */
} trip_table;

/* Each reads the job's input of that name. Free the result after a failure too. */
failure *tntp_read_network(job *j, road_network *network);
failure *tntp_read_trips(job *j, const road_network *network, trip_table *trips);

void road_network_free(road_network *network);
void trip_table_free(trip_table *trips);

/* -1 if no link touches it. */
int road_network_find(const road_network *network, int64_t id);

#endif
