/* Places and their distances, from a TSPLIB file, an OR-Library graph, a matrix of distances or a
 * table of points. */
#ifndef WALRAS_PLACES_H
#define WALRAS_PLACES_H

#include "common/data/metric.h"
#include "problems/family/job.h"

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

extern const option_spec PLACES_GENERATOR_OPTIONS[];
failure *places_generate(const options *o, const char *folder, const notifier *written);

#endif
