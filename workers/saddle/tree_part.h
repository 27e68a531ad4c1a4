/* A run of a stochastic program's first events, and all below them, as a part for the saddle-point
 * method. The matrix is never formed. Each stage's entries are kept once, and are applied to a quad
 * of its nodes at a time; only the entries that are random are stored for each node. */
#ifndef WALRAS_TREE_PART_H
#define WALRAS_TREE_PART_H

#include "workers/oracles/scenarios/equivalent.h"
#include "workers/saddle/part.h"

/* The variables of stage 0 come first, and are shared. The part with event 0 owns them, and has
 * that stage's rows as its first rows. The walk's tree must outlast the part. */
failure *tree_part_create(saddle_part *part, arena *owner, tree_walk *w, int first, int count);

#endif
