/* The generalised assignment problems of OR-Library: the numbers of agents and jobs; the costs,
 * agent by agent; the uses likewise; and the capacities. Line ends mean nothing. */
#ifndef WALRAS_ORLIB_GAP_H
#define WALRAS_ORLIB_GAP_H

#include "common/io/scanner.h"

typedef struct orlib_gap {
    int64_t agents, jobs;
    double_list numbers; /* the costs, the uses and the capacities, in the file's order */
    decimal_scale scale; /* makes the uses and the capacities whole numbers */
} orlib_gap;

/* Free `numbers` after a failure too. */
failure *orlib_gap_read(scanner *s, orlib_gap *f);

#endif
