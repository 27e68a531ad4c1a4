/* A trip table in the Open Matrix format. */
#ifndef WALRAS_TRIPS_OMX_H
#define WALRAS_TRIPS_OMX_H

#include "common/io/input_log.h"
#include "formats/road/trip_table.h"

failure *trips_read_omx(const input_log *inputs, const road_network *n, trip_file *file,
                        trip_table *trips);

#endif
