/* The p-median problem. */
#ifndef WALRAS_PMEDIAN_PMEDIAN_H
#define WALRAS_PMEDIAN_PMEDIAN_H

#include "problems/family/family.h"

extern const family PMEDIAN;

#endif
