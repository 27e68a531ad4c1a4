/* Networks in the General Modeling Network Specification: a folder of CSV tables. */
#ifndef WALRAS_GMNS_H
#define WALRAS_GMNS_H

#include "formats/gmns/reader.h"

/* The folder's table of this name, in any letter case and perhaps gzipped. NULL if there is none.
 */
failure *gmns_find(const char *folder, const char *name, arena *owner, const char **path);

/* Metres in a unit of length, and metres a minute in one of speed. NaN if they are not known. */
typedef struct gmns_units {
    double length, speed;
} gmns_units;

/* Tells the network that times were derived with these. */
void gmns_note_units(road_network *n, gmns_units units);

/* From the reader's settings, or else from the folder's config.csv. */
failure *gmns_read_units(const gmns_reader *reader, road_network *n, arena *owner,
                         gmns_units *units);

failure *gmns_read_nodes(const gmns_reader *reader, road_network *n, const char *path);
/* Closes the centroids to through traffic. The links must have been read. */
void gmns_close_centroids(const gmns_reader *reader, road_network *n);

/* Appends the links of a table, for the base network or for a scheme. */
typedef struct link_source {
    const char *name, *path;
    int scheme;
    gmns_units units;
    const char *geometry_path; /* NULL for none */
} link_source;

failure *gmns_read_links(const gmns_reader *reader, road_network *n, const link_source *from);

failure *gmns_warn_of_unapplied(const gmns_reader *reader, const road_network *n, arena *owner);

#endif
