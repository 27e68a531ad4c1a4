/* Stochastic linear and integer programs, from SMPS files. */
#ifndef WALRAS_STOCHASTIC_H
#define WALRAS_STOCHASTIC_H

#include "problems/family/family.h"

extern const family STOCHASTIC;

#endif
