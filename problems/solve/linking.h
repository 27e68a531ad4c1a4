/* Finds linking columns: those without which a model falls into independent, continuous blocks. A
 * row that ties two blocks makes them one. */
#ifndef WALRAS_SOLVE_LINKING_H
#define WALRAS_SOLVE_LINKING_H

#include "common/data/linear_program.h"

typedef struct block_counts {
    int blocks, linking_rows, linking_columns;
    double largest_share; /* of the entries, in the largest block */
} block_counts;

/* `block` gets each column's block, as linked_blocks.h takes it. Integer columns always link. */

/* Tries the integer columns, and then those with the longest. If `thorough`, it goes on to
 * partitions of the matrix. */
failure *linking_find(const linear_program *p, bool thorough, int *block, block_counts *found);
/* Takes the columns that several of these blocks of rows use. */
failure *linking_from_rows(const linear_program *p, const int *row_block, int *block,
                           block_counts *found);

/* Whether there are several blocks, of which none is most of the model. */
bool blocks_are_balanced(block_counts c);

#endif
