/* walras verify, for a result of convex. */
#ifndef WALRAS_CONVEX_VERIFY_H
#define WALRAS_CONVEX_VERIFY_H

#include "problems/family/job.h"

failure *convex_verify(job *j, const stored_result *result, json_t *findings);
/* The same with this feasibility tolerance; NaN for the one that the options of convex imply. */
failure *convex_verify_within(job *j, double tolerance, const stored_result *result,
                              json_t *findings);

#endif
