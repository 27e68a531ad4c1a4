/* The parts of the reader of stoch files. */
#ifndef WALRAS_STOCH_H
#define WALRAS_STOCH_H

#include "formats/mps/mps_line.h"
#include "formats/smps/smps_program.h"

/* An alternative of a block or of an independent number, or a scenario, as the file has it. */
typedef struct listing {
    int owner; /* its factor, or its parent scenario; -1 for the core */
    int stage; /* when it is drawn, or where it leaves its parent; -1 if the file does not say */
    double probability;
    int first_change, change_count;
    int line;
} listing;

typedef struct stoch_reader {
    smps *program;
    const char *path;
    enum { REPLACE, ADD, MULTIPLY } operation;
    distribution distribution;
    LIST(listing) listings;
    LIST(change) changes;
    names sites, factors;
    names entries;    /* of the core, once one is random */
    double worst_sum; /* of probabilities: that furthest from 1 */
} stoch_reader;

/* Reads a line's "column row value" or "UP set column value" into the last listing's changes, and
 * moves `k` past it. */
failure *stoch_read_change(stoch_reader *r, const cards *c, int *k);

/* What a site holds for a number as it is written. */
double stoch_site_value(const smps *p, const site *s, double written);

failure *stoch_build_tree(stoch_reader *r);

#endif
