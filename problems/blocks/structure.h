/* Which block each row of a model is in: from a .dec file, or found in the matrix. Blocks have the
 * numbers that the user knows them by. */
#ifndef WALRAS_STRUCTURE_H
#define WALRAS_STRUCTURE_H

#include "formats/model/linear_model.h"

#define DEC_FILE "blocks.dec"

enum { LINKING = -1 };

failure *dec_read(const linear_model *m, scanner *text, const notifier *warnings, int *row_block);
failure *dec_write(const linear_model *m, const int *row_block, const char *folder);

failure *structure_find(const linear_program *p, int *row_block);

#endif
