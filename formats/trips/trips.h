/* Reads a trip table as TNTP, CSV or OMX, and tells these apart. */
#ifndef WALRAS_TRIP_FILES_H
#define WALRAS_TRIP_FILES_H

#include "common/io/input_log.h"
#include "formats/road/trip_table.h"

/* Appends to `trips`. */
failure *trips_read(const input_log *inputs, const road_network *n, trip_file *file,
                    trip_table *trips);

#endif
