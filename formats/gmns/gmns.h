/* Networks in the General Modeling Network Specification: a folder of CSV tables. */
#ifndef WALRAS_GMNS_H
#define WALRAS_GMNS_H

#include "formats/road/road_network.h"
#include "problems/traffic/plan.h"
#include "problems/user_table.h"

#define FROM_NODE "from_node_id|from|a_node|from_node"
#define TO_NODE "to_node_id|to|b_node|to_node"

/* The folder's table of this name, in any letter case and perhaps gzipped. NULL if there is none.
 */
failure *gmns_find(const char *folder, const char *name, arena *owner, const char **path);

/* Metres in a unit of length, and metres a minute in one of speed. NaN if they are not known. */
typedef struct gmns_units {
    double length, speed;
} gmns_units;

/* Tells the network that times were derived with these. */
void gmns_note_units(road_network *n, gmns_units units);

/* From the options, or else from the folder's config.csv. */
failure *gmns_read_units(job *j, road_network *n, arena *owner, gmns_units *units);

failure *gmns_read_nodes(job *j, road_network *n, const char *path);
/* Once the links are there. */
void gmns_close_centroids(const job *j, road_network *n);

/* Appends the links of a table, for the base network or for a scheme. */
typedef struct link_source {
    const char *name, *path;
    int scheme;
    gmns_units units;
    const char *geometry_path; /* NULL for none */
} link_source;

failure *gmns_read_links(job *j, road_network *n, const road_plan *plan, const link_source *from);

/* gmns_directions.c. The reader of links sets all but the last two. */
typedef struct link_directions {
    job *job;
    table *table;
    const road_network *network;
    int first_link; /* of this table */
    int ends[2], length, directed, dir_flag;
    bool settled, one_way; /* the second: so are rows that are marked as undirected */
} link_directions;

failure *link_directions_read(link_directions *d, bool *two_way);

/* gmns_capacity.c */
typedef struct link_capacities {
    job *job;
    table *table;
    int lanes, capacity, whole; /* columns */
    bool from_osm;              /* the table is from osm2gmns */
    bool guessing, per_link;    /* what `capacity` is of */
    /* The rest count links. */
    int copied,
        overruled; /* `whole` is that of one lane; it is used, and differs from `capacity` */
    int not_one_lane, lacking;
    int too_high, high_anyway; /* `capacity` is too high for a lane; even if the lanes share it */
} link_capacities;

void link_capacities_find(link_capacities *c, job *j, table *t);
/* After link_columns_apply. */
failure *link_capacities_read(link_capacities *c, road_link *link);
/* After the last row. */
failure *link_capacities_report(const link_capacities *c);

failure *gmns_warn_of_unapplied(const job *j, const road_network *n, const road_plan *plan,
                                arena *owner);

/* The columns that describe a link, in link.csv and in a table of amendments. */
typedef struct link_columns {
    int numbers[8], class_tolls[MOST_CLASSES], delay, name, uses;
} link_columns;

void link_columns_find(link_columns *c, table *t, const road_plan *plan);
/* Sets what the row does not leave empty. */
failure *link_columns_apply(const link_columns *c, table *t, road_network *n, int class_count,
                            int link);
/* The number of a link that goes by this name; NULL if there is none. */
double *link_number_named(road_link *link, const char *name);

/* A table whose rows name links, by link_id or by their two ends. */
typedef struct link_key {
    int id, from, to;
} link_key;

#define LINK_KEY "link_id|" FROM_NODE
failure *link_key_find(link_key *key, table *t);
/* Replaces `links`. */
failure *link_key_read(const link_key *key, table *t, const road_network *n, int_list *links);

failure *amendments_read(job *j, road_network *n, const road_plan *plan, const char *path);

/* `movements` is GMNS's table: in seconds, and with all turns that a node allows. */
failure *turns_read(job *j, road_network *n, const char *path, bool movements);
/* The first row for that turn; NULL if there is none. */
const road_turn *turns_find(const road_network *n, int in, int out);

/* Appends the inner points of a line in well-known text to the network's bends. */
failure *geometry_read(road_network *n, road_link *link, const char *text);

#endif
