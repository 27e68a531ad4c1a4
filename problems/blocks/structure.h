/* Finds the blocks in the matrix of a model that has no .dec file. */
#ifndef WALRAS_STRUCTURE_H
#define WALRAS_STRUCTURE_H

#include "formats/dec/dec.h"

failure *structure_find(const linear_program *p, int *row_block);

#endif
