/* Any model file, by the method that suits its structure. */
#ifndef WALRAS_SOLVE_FAMILY_H
#define WALRAS_SOLVE_FAMILY_H

#include "problems/family/family.h"

extern const family SOLVE;

#endif
