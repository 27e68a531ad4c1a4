/* Decides which rows of a table of links stand for both directions. */
#ifndef WALRAS_GMNS_DIRECTIONS_H
#define WALRAS_GMNS_DIRECTIONS_H

#include "formats/gmns/reader.h"

/* The reader of links sets all members but the last two. */
typedef struct link_directions {
    const gmns_reader *reader;
    csv_table *table;
    const road_network *network;
    int first_link;                          /* the network's first link from this table */
    int ends[2], length, directed, dir_flag; /* columns */
    bool settled;                            /* `one_way` has been decided */
    bool one_way; /* even a row that is marked as undirected is one direction */
} link_directions;

failure *link_directions_read(link_directions *d, bool *two_way);

#endif
