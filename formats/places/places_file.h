/* What the readers of places fill in: coordinates, a table of all distances, or a graph. */
#ifndef WALRAS_PLACES_FILE_H
#define WALRAS_PLACES_FILE_H

#include "common/data/metric.h"
#include "common/io/scanner.h"

/* The limits for places with coordinates, and for places with a table of all distances. */
enum { MOST_PLACES = 10000000, MOST_PLACES_IN_A_TABLE = 15000 };

/* No coordinate or distance is larger, so that sums of whole distances are exact. */
#define FURTHEST 1e11

typedef struct places_edge {
    int ends[2];
    double length;
} places_edge;

typedef struct places_file {
    scanner text; /* the caller opens it */
    metric_kind kind;
    int count;
    int medians; /* as many as the file asks for; 0 if it does not say */
    double_list x, y, weight;
    text_buffer names;  /* one after another, each with its zero */
    double *table;      /* count by count */
    places_edge *edges; /* of a graph */
    int edge_count;
    arena memory;
} places_file;

/* Makes room for the distances between `count` places. */
failure *places_make_table(places_file *f);
void places_file_free(places_file *f);

#endif
