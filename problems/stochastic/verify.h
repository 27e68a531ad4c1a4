/* walras verify, for a result of stochastic. */
#ifndef WALRAS_STOCHASTIC_VERIFY_H
#define WALRAS_STOCHASTIC_VERIFY_H

#include "problems/family/job.h"

failure *stochastic_verify(job *j, const stored_result *result, json_t *findings);

#endif
