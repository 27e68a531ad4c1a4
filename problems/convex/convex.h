/* A smooth convex program, or a linear one. */
#ifndef WALRAS_CONVEX_H
#define WALRAS_CONVEX_H

#include "problems/family/family.h"

extern const family CONVEX;

#endif
