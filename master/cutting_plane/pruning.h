/* Which cuts to keep after a centring has weighed them. */
#ifndef WALRAS_CUTTING_PLANE_PRUNING_H
#define WALRAS_CUTTING_PLANE_PRUNING_H

#include "master/dual/dual.h"

/* Collective over the holders, but the caller must agree on a failure. */
failure *prune_cuts(dual *d);

#endif
