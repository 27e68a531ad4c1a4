/* Networks in the General Modeling Network Specification: a folder of CSV tables. */
#ifndef WALRAS_GMNS_H
#define WALRAS_GMNS_H

#include "formats/gmns/reader.h"

/* Finds a table in the folder, in any letter case and perhaps gzipped. The path is NULL if there is
 * no such table. */
failure *gmns_find(const char *folder, const char *name, arena *owner, const char **path);

/* Metres in a unit of length, and metres a minute in one of speed. NaN if they are not known. */
typedef struct gmns_units {
    double length, speed;
} gmns_units;

/* Records in the network that its times were derived with these units. */
void gmns_note_units(road_network *n, gmns_units units);

/* Takes the units from the reader's settings, or else from the folder's config.csv. */
failure *gmns_read_units(const gmns_reader *reader, road_network *n, arena *owner,
                         gmns_units *units);

failure *gmns_read_nodes(const gmns_reader *reader, road_network *n, const char *path);
/* Closes the centroids to through traffic. The links must have been read. */
void gmns_close_centroids(const gmns_reader *reader, road_network *n);

/* A table of links. `name` is that under which its file is noted. */
typedef struct link_source {
    const char *name, *path;
    int scheme;
    gmns_units units;
    const char *geometry_path; /* NULL for none */
} link_source;

/* Appends the links of a table, for the base network or for a scheme. */
failure *gmns_read_links(const gmns_reader *reader, road_network *n, const link_source *from);

/* Warns of the tables in the folder that would change the flows, and are not applied. */
failure *gmns_warn_of_unapplied(const gmns_reader *reader, const road_network *n, arena *owner);

#endif
