/* The state that the parts of the stoch reader share. */
#ifndef WALRAS_SMPS_STOCH_READER_H
#define WALRAS_SMPS_STOCH_READER_H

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

#endif
