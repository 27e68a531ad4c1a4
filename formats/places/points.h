/* A table of points. A header names the columns x, y and optionally weight and name, among others;
 * without one they are x, y and optionally weight. */
#ifndef WALRAS_PLACES_POINTS_H
#define WALRAS_PLACES_POINTS_H

#include "common/io/input_log.h"
#include "formats/places/places_file.h"

failure *points_read(places_file *f, const input_log *inputs);

#endif
