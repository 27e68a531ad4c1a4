/* Multicommodity flow, under capacities or with delays. */
#ifndef WALRAS_FLOW_FLOW_H
#define WALRAS_FLOW_FLOW_H

#include "problems/family/family.h"

extern const family FLOW;

#endif
