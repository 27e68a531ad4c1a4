/* walras verify, for a result of flow. */
#ifndef WALRAS_FLOW_VERIFY_H
#define WALRAS_FLOW_VERIFY_H

#include "problems/family/job.h"

failure *flow_verify(job *j, const stored_result *result, json_t *findings);

#endif
