/* Cutting stock and bin packing. */
#ifndef WALRAS_CUTSTOCK_CUTSTOCK_H
#define WALRAS_CUTSTOCK_CUTSTOCK_H

#include "problems/family/family.h"

extern const family CUTSTOCK;

#endif
