/* walras verify, for a result of gap. */
#ifndef WALRAS_GAP_VERIFY_H
#define WALRAS_GAP_VERIFY_H

#include "problems/family/job.h"

failure *gap_verify(job *j, const stored_result *result, json_t *findings);

#endif
