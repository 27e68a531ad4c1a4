/* Places and their distances, from a TSPLIB file, an OR-Library graph, a matrix of distances or a
 * table of points. */
#ifndef WALRAS_PLACES_H
#define WALRAS_PLACES_H

#include "common/data/metric.h"
#include "problems/family/job.h"

/* With coordinates, and with a table of all distances. */
enum { MOST_PLACES = 10000000, MOST_PLACES_IN_A_TABLE = 15000 };

/* No coordinate or distance is larger, so that sums of whole distances are exact. */
#define FURTHEST 1e11

typedef struct places {
    metric metric;
    const double *weight;
    const char *names; /* one after another, each with its zero; NULL for none */
    int medians;       /* as the file asks for; 0 if it does not */
    int islands;       /* a graph's parts that no path joins; a table has a huge distance there */
    record storage;
} places;

/* Collective. Reads the job's input "places", as its option "format" says. A graph with more
 * islands than medians, which has no solution, gets no distances. Free `storage` after a failure
 * too. */
failure *places_read(job *j, places *p);

/* What a reader fills in: coordinates, or the table. */
typedef struct places_file {
    scanner text;
    metric_kind kind;
    int count, medians, islands;
    double_list x, y, weight;
    text_buffer names;
    double *table;
    arena memory;
} places_file;

failure *places_make_table(places_file *f);

failure *tsplib_read(places_file *f);
/* Whether, below any title, the counts and the nodes are those of a connected graph. */
bool orlib_graph_fits(scanner s);
/* `wanted_medians` is 0 to take the file's. */
failure *orlib_graph_read(places_file *f, int wanted_medians);
/* Whether the file is a square of numbers that opens with 0, too wide to be points. */
bool distances_fit(scanner s);
failure *distances_read(places_file *f);
failure *points_read(job *j, places_file *f);

extern const option_spec SCATTER_OPTIONS[];
failure *scatter_generate(const options *o, const char *folder, const notifier *written);

#endif
