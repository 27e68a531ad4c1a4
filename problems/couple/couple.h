/* The user's own models and simulators, coupled through prices. */
#ifndef WALRAS_COUPLE_H
#define WALRAS_COUPLE_H

#include "problems/family/job.h"

extern const family COUPLE;

#endif
