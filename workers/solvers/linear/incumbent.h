/* The best solution that a search for whole numbers has found. */
#ifndef WALRAS_LP_INCUMBENT_H
#define WALRAS_LP_INCUMBENT_H

#include "common/contract/lp_backend.h"

/* An integer column may be this far from a whole number. */
static const double INTEGRALITY_TOLERANCE = 1e-7;

/* Copies x to `incumbent`, with integer columns rounded, and makes it the answer's solution. */
failure *incumbent_store(double_list *incumbent, const linear_program *p, const double *x,
                         linear_answer *out);

#endif
