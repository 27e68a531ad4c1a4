/* walras verify, for a result of blocks. */
#ifndef WALRAS_BLOCKS_VERIFY_H
#define WALRAS_BLOCKS_VERIFY_H

#include "problems/blocks/state.h"
#include "problems/family/job.h"

failure *blocks_verify(job *j, const stored_result *result, json_t *findings);
/* For a model that is split already: checks blocks.dec, and the bound at the stored prices. */
failure *blocks_verify_bound(blocks_state *t, const stored_result *result, json_t *findings);

#endif
