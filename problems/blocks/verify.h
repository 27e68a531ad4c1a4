/* walras verify, for a result of blocks. */
#ifndef WALRAS_BLOCKS_VERIFY_H
#define WALRAS_BLOCKS_VERIFY_H

#include "problems/family/job.h"

failure *blocks_verify(job *j, const stored_result *result, json_t *findings);

#endif
