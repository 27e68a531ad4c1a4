/* The natural size of each variable and row of a program, from its linear rows and its bounds.
 *
 * It is Curtis and Reid's scaling, with the bounds as further entries: each size is the geometric
 * mean of what its neighbours and its own bounds suggest. Sizes spread from the bounds at first, so
 * a row or variable that is written in another unit changes its own size and no other. */
#ifndef WALRAS_UNITS_H
#define WALRAS_UNITS_H

#include "workers/solvers/smooth/entry_lines.h"
#include "workers/solvers/smooth/evidence.h"

/* `unit` has an entry for each variable, and then for each row. */
failure *units_find(const smooth_program *p, const entry_lines *columns, double *unit);

#endif
