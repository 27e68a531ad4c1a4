/* Finds the blocks in the matrix of a model that has no .dec file. */
#ifndef WALRAS_BLOCKS_DETECT_H
#define WALRAS_BLOCKS_DETECT_H

#include "formats/dec/dec.h"

failure *blocks_detect(const linear_program *p, int *row_block);

#endif
