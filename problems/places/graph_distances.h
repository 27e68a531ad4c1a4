/* The distances between the nodes of a graph, along shortest paths. */
#ifndef WALRAS_GRAPH_DISTANCES_H
#define WALRAS_GRAPH_DISTANCES_H

#include "formats/places/places_file.h"

/* Counts the graph's islands, the parts that no path joins. Fills in the table of distances, unless
 * there are more than `most_islands`. */
failure *graph_distances(places_file *f, int most_islands, int *islands);

#endif
