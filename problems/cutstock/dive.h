/* The operations of the search. Their `state` is a pattern_oracle. */
#ifndef WALRAS_CUTSTOCK_DIVE_H
#define WALRAS_CUTSTOCK_DIVE_H

#include "problems/cutstock/patterns.h"
#include "problems/search/search.h"

failure *dive_begin(void *state, const outcome *relaxed, tree *t);
failure *dive_expand(void *state, const node *n, tree *t);

#endif
