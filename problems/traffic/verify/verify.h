/* walras verify, for a result of traffic. */
#ifndef WALRAS_TRAFFIC_VERIFY_VERIFY_H
#define WALRAS_TRAFFIC_VERIFY_VERIFY_H

#include "problems/family/job.h"

failure *traffic_verify(job *j, const stored_result *result, json_t *findings);

#endif
