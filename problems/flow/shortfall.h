/* Explains why the demand does not fit. */
#ifndef WALRAS_FLOW_SHORTFALL_H
#define WALRAS_FLOW_SHORTFALL_H

#include "problems/flow/solver.h"

/* Collective. Finds how much of the demand fits, and returns the failure that says so. */
failure *flow_explain_shortfall(flow_solver *t, const comm *all, const settings *s);

#endif
