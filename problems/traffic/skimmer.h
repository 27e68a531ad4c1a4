/* Cost, time, distance and toll between zones, along a class's shortest paths at a case's final
 * prices. */
#ifndef WALRAS_TRAFFIC_SKIMMER_H
#define WALRAS_TRAFFIC_SKIMMER_H

#include "problems/traffic/results.h"
#include "workers/solvers/paths/path_sums.h"

enum { SKIM_COST, SKIM_TIME, SKIM_DISTANCE, SKIM_TOLL, SKIMS };

typedef struct skimmer {
    router *router;
    int size;
    int *start, *end; /* by row, for the caller to fill: nodes of the sorted graph, or -1 */
    double *price, *surcharge, *cost; /* by arc */
    measures *of_arc;
    path_sums sums;
} skimmer;

failure *skimmer_create(skimmer *s, arena *owner, router *r, int size);
failure *skimmer_choose_class(skimmer *s, const case_view *v, int class);

/* Searches from up to LANES rows at once. */
void skimmer_search(skimmer *s, const int *rows, int count);
/* Gives the row that was searched in this lane, for each skim that is not NULL. A cell is infinite
 * where there is no path. */
void skimmer_read_row(const skimmer *s, int lane, int row, double *const cells[SKIMS]);

#endif
