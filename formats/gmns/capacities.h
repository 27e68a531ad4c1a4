/* The capacity of a link. GMNS gives that of one lane, and the lanes of one direction, but not all
 * programs keep to that. */
#ifndef WALRAS_GMNS_CAPACITIES_H
#define WALRAS_GMNS_CAPACITIES_H

#include "formats/gmns/reader.h"

typedef struct link_capacities {
    const gmns_reader *reader;
    csv_table *table;
    int lanes, capacity, whole; /* columns */
    bool from_osm;              /* the table is from osm2gmns */
    bool guessing, per_link;    /* what `capacity` is of */
    /* The rest count links. */
    int copied,
        overruled; /* `whole` is that of one lane; it is used, and differs from `capacity` */
    int not_one_lane, lacking;
    int too_high, high_anyway; /* `capacity` is too high for a lane; even if the lanes share it */
} link_capacities;

void link_capacities_find(link_capacities *c, const gmns_reader *reader, csv_table *t);
/* After link_columns_apply. */
failure *link_capacities_read(link_capacities *c, road_link *link);
/* After the last row. */
failure *link_capacities_report(const link_capacities *c);

#endif
