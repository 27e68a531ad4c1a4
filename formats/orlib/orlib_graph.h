/* The p-median graphs of OR-Library: "nodes edges p", then "from to length" for each edge. */
#ifndef WALRAS_ORLIB_GRAPH_H
#define WALRAS_ORLIB_GRAPH_H

#include "formats/places/places_file.h"

/* Whether, below any title, the counts and the nodes are those of a connected graph. */
bool orlib_graph_fits(scanner s);
/* Fills in the edges, but no distances. */
failure *orlib_graph_read(places_file *f);

#endif
