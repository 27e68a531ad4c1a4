/* Finds a first point at which all of a program's functions have values. */
#ifndef WALRAS_DOMAIN_H
#define WALRAS_DOMAIN_H

#include "common/data/smooth_program.h"

/* Leaves `at` evaluated, and strictly inside the bounds that leave room. It tries `start`
 * first, and then others. Fails as bad input, naming a function that has no value. */
failure *domain_enter(const smooth_program *p, const double *start, smooth_point *at);

#endif
