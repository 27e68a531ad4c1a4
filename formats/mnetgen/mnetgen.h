/* The four files of Mnetgen and PDS. Everything is numbered from 1.
 *
 *     .nod  the counts of commodities, nodes, arcs and mutual capacities
 *     .arc  arc tail head commodity cost capacity mutual
 *     .mut  mutual capacity
 *     .sup  node commodity supply
 *
 * Commodity -1 is all of them, a negative capacity is none, and so is mutual 0. */
#ifndef WALRAS_MNETGEN_H
#define WALRAS_MNETGEN_H

#include "common/data/multiflow.h"
#include "common/io/input_log.h"

/* Whether the path ends like one of the four files. */
bool mnetgen_recognise(const char *path);

/* `path` is any of the four files, or their common stem. Free the problem after a failure too. */
failure *mnetgen_read(const input_log *inputs, const char *path, multiflow *f);

#endif
