/* The operations of the search. Their `state` is a pmedian_solver. */
#ifndef WALRAS_PMEDIAN_BRANCH_H
#define WALRAS_PMEDIAN_BRANCH_H

#include "problems/pmedian/solver.h"

failure *pmedian_begin(void *state, const outcome *relaxed, tree *t);
failure *pmedian_expand(void *state, const node *n, tree *t);

#endif
