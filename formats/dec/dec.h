/* GCG's .dec format, which says which block each row of a model is in. `row_block` has the
 * blocks' numbers as the file gives them, and LINKING for a row that is in no block. */
#ifndef WALRAS_DEC_H
#define WALRAS_DEC_H

#include "common/io/scanner.h"
#include "formats/model/linear_model.h"

#define DEC_FILE "blocks.dec"

enum { LINKING = -1 };

failure *dec_read(const linear_model *m, scanner *text, const notifier *warnings, int *row_block);
/* Writes DEC_FILE in the folder. */
failure *dec_write(const linear_model *m, const int *row_block, const char *folder);

#endif
