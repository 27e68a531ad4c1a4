/* Calls the readers in formats/ with a job's options. */
#ifndef WALRAS_TRAFFIC_IO_H
#define WALRAS_TRAFFIC_IO_H

#include "formats/gmns/reader.h"
#include "formats/road/trip_table.h"
#include "problems/traffic/plan.h"

gmns_reader traffic_gmns_reader(job *j, const road_plan *plan);

/* Reads the file at the network's path. */
failure *traffic_read_tntp(job *j, road_network *n);

/* Reads a TNTP network's coordinates from --nodes, or else from a file beside it. They only place
 * the links on a map, so they may change between runs. */
failure *traffic_read_coordinates(const job *j, road_network *n);

/* The caller sets the file's name, path and matrices. */
failure *traffic_read_trips(job *j, const road_network *n, trip_file *file, trip_table *trips);

#endif
