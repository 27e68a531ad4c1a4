/* The back end of last resort, for the few programs on which the answers of the others fail their
 * checks. It is the primal simplex method in quadruple precision, and has no absolute tolerance. It
 * is slow, but usually starts a few pivots from the end. */
#ifndef WALRAS_PRECISE_H
#define WALRAS_PRECISE_H

#include "common/contract/lp_backend.h"

/* Starts from `place`, and leaves the last basis there. The request's certificate then holds the
 * proof of the status, unless that is LINEAR_LIMIT. */
failure *precise_solve(const lp_request *r, unsigned char *place, linear_status *status);

#endif
