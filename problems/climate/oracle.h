/* The oracle of the regions, whose problem is their `markets`. */
#ifndef WALRAS_CLIMATE_ORACLE_H
#define WALRAS_CLIMATE_ORACLE_H

#include "problems/climate/markets.h"

extern const oracle CLIMATE_ORACLE;

#endif
