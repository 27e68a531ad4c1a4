/* Road networks, trip tables and coordinates in the TNTP text format. */
#ifndef WALRAS_TNTP_H
#define WALRAS_TNTP_H

#include "common/io/files.h"
#include "common/io/scanner.h"
#include "formats/road/trip_table.h"

/* The links keep the scanner's path, which must outlast them. */
failure *tntp_read_network(scanner *text, const notifier *warnings, road_network *network);
failure *tntp_read_trips(scanner *text, const notifier *warnings, const road_network *network,
                         trip_file *file, trip_table *trips);

/* Looks for a file beside the network's, with "node" in place of the "net" in its name. */
bool tntp_find_coordinates(const char *network, file_path *sibling);
failure *tntp_read_coordinates(scanner *s, road_network *n);

#endif
