/* A table of turns, by their two links or their three nodes. */
#ifndef WALRAS_GMNS_TURNS_H
#define WALRAS_GMNS_TURNS_H

#include "formats/gmns/reader.h"

/* With `movements`, it is GMNS's movement.csv: penalties are in seconds, and a node allows only the
 * turns that are listed. */
failure *turns_read(const gmns_reader *reader, road_network *n, const char *path, bool movements);
/* The first row for that turn; NULL if there is none. */
const road_turn *turns_find(const road_network *n, int in, int out);

#endif
