/* Closes the gap by the semi-Lagrangian relaxation, in rounds that are a node each. */
#ifndef WALRAS_PMEDIAN_SEMI_LAGRANGIAN_H
#define WALRAS_PMEDIAN_SEMI_LAGRANGIAN_H

#include "problems/pmedian/solver.h"

/* Fixes the sites whose share is 0 or 1, and solves the problem that is left. */
failure *semi_recombine(pmedian_solver *s, const double *share, const double *radius, tree *t);
/* Adds the node of the first round. */
failure *semi_begin(pmedian_solver *s, double bound, tree *t);
failure *semi_expand(pmedian_solver *s, const node *n, tree *t);

#endif
