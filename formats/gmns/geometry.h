/* The shapes of links, from well-known text. */
#ifndef WALRAS_GMNS_GEOMETRY_H
#define WALRAS_GMNS_GEOMETRY_H

#include "formats/gmns/reader.h"

/* Appends the inner points of a line in well-known text to the network's bends. */
failure *geometry_read(road_network *n, road_link *link, const char *text);

#endif
