/* Dantzig-Wolfe decomposition of any linear or integer program with blocks. */
#ifndef WALRAS_BLOCKS_H
#define WALRAS_BLOCKS_H

#include "problems/family/family.h"

extern const family BLOCKS;

#endif
