/* The capacity of a link. GMNS gives that of one lane, and the lanes of one direction, but not all
 * programs keep to that. */
#ifndef WALRAS_GMNS_CAPACITIES_H
#define WALRAS_GMNS_CAPACITIES_H

#include "formats/gmns/reader.h"

typedef struct link_capacities {
    const gmns_reader *reader;
    csv_table *table;
    int lanes, capacity, whole; /* columns; `whole` is vdf_cap, the capacity of all lanes */
    bool from_osm;              /* the table is from osm2gmns */
    bool guessing; /* the caller has not said whether `capacity` is that of a lane or a link */
    bool per_link; /* it is taken as that of a link */

    /* The rest count links, for the warnings. */
    int copied;       /* `whole` is a copy of the capacity of one lane */
    int overruled;    /* `whole` is used, and differs from what `capacity` gives */
    int not_one_lane; /* it matters whether `capacity` is that of a lane or a link */
    int lacking;      /* no capacity is given */
    int too_high;     /* `capacity` is too high for one lane, but not for all lanes together */
    int high_anyway;  /* `capacity` is too high for one lane, and the lanes do not explain it */
} link_capacities;

void link_capacities_find(link_capacities *c, const gmns_reader *reader, csv_table *t);
/* Sets the capacity of the present row's link. Call it after link_columns_apply. */
failure *link_capacities_read(link_capacities *c, road_link *link);
/* Warns of what was inferred. Call it after the last row. */
failure *link_capacities_report(const link_capacities *c);

#endif
