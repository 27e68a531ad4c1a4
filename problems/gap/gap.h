/* Generalised assignment of jobs to agents. */
#ifndef WALRAS_GAP_GAP_H
#define WALRAS_GAP_GAP_H

#include "problems/family/family.h"

extern const family GAP;

#endif
