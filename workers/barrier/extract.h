/* Takes a block's scaled data out of a form, on rank 0. */
#ifndef WALRAS_BARRIER_EXTRACT_H
#define WALRAS_BARRIER_EXTRACT_H

#include "workers/barrier/block.h"
#include "workers/barrier/layout.h"

/* Writes the fields "shape" and "data". `local` is scratch, by node and one more. */
failure *extract_block(const block_layout *l, int number, int *local, record *to);

#endif
