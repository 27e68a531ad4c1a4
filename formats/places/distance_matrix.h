/* A bare matrix of distances, as OBOE takes it: a line for each place, and no header. */
#ifndef WALRAS_PLACES_DISTANCE_MATRIX_H
#define WALRAS_PLACES_DISTANCE_MATRIX_H

#include "formats/places/places_file.h"

/* Whether the file is a square of numbers that opens with 0, and is too wide to be points. */
bool distances_fit(scanner s);
failure *distances_read(places_file *f);

#endif
