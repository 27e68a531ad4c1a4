/* Road networks, trip tables and coordinates in the TNTP text format. */
#ifndef WALRAS_TNTP_H
#define WALRAS_TNTP_H

#include "formats/road/trip_table.h"

/* Reads the file at the network's path. */
failure *tntp_read_network(job *j, road_network *network);
failure *tntp_read_trips(job *j, scanner *text, const road_network *network, trip_file *file,
                         trip_table *trips);

/* From --nodes, or else from a file beside the network with "node" in place of its "net". They only
 * place the links on a map, so they may change between runs. */
failure *tntp_read_places(const job *j, road_network *network);

#endif
