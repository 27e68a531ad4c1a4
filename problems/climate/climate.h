/* Regional economies under one climate. */
#ifndef WALRAS_CLIMATE_CLIMATE_H
#define WALRAS_CLIMATE_CLIMATE_H

#include "problems/family/family.h"

extern const family CLIMATE;

#endif
