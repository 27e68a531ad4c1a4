/* Reads a job's model and its blocks, and writes the tables of the result. */
#ifndef WALRAS_BLOCKS_IO_H
#define WALRAS_BLOCKS_IO_H

#include "problems/blocks/state.h"
#include "problems/family/job.h"

/* The job's .dec file, or else the one beside its model, or NULL. */
const char *blocks_dec_path(const job *j, file_path *beside);

/* Collective. Reads the model and splits it. Without a .dec file, the blocks are those in the job's
 * `problem` if it has any; otherwise they are found in the matrix, and stored there. */
failure *blocks_read(job *j, blocks_state *t, bool resumed);

name_table blocks_decision_table(const blocks_state *t);
/* Gives the table of the linking rows, and its values from the model's prices. */
failure *blocks_price_table(const blocks_state *t, const double *price, arena *owner,
                            name_table *table, double **values);
void blocks_summarise_structure(const blocks_state *t, json_t *summary);
failure *blocks_write(const void *state, const outcome *result, stored_result *to);

#endif
