/* Benders decomposition of any program whose blocks are joined only by linking columns. Those
 * columns, and the rows that have no others, are the first stage. The blocks need not be alike, so
 * they are not events of one tree: each group of them is an LP with a tree of its own. */
#ifndef WALRAS_LINKED_BLOCKS_H
#define WALRAS_LINKED_BLOCKS_H

#include "workers/oracles/scenarios/benders.h"

enum { LINKING_COLUMN = -1 };

/* A part of the program, as a stage of a tree. */
typedef struct linked_part {
    event_tree tree;
    int_list rows, columns; /* in the program */
} linked_part;

typedef struct linked_blocks {
    benders benders; /* first, since the recourse method is given only its tree */
    linked_part first, *groups;
    int group_count;
    arena memory;
} linked_blocks;

/* `block` goes by column: from 0 to blocks - 1, or LINKING_COLUMN. Only linking columns may be
 * integer, and only free rows may use two blocks. The master must be run with `group_count` groups.
 * Close it after a failure too. */
failure *linked_blocks_open(linked_blocks *l, const linear_program *p, const int *block, int blocks,
                            int groups, double constant);
void linked_blocks_close(linked_blocks *l);

/* Sets a group's columns in x to their best values for these values of the linking columns. Fails
 * as stalled if there are none. */
failure *linked_blocks_complete(const linked_blocks *l, int group, const double *linking,
                                double *x);
/* Sets the prices of a group's rows to the best of those at which its cost has this slope in the
 * linking columns. Fails as stalled if there are none. */
failure *linked_blocks_price(const linked_blocks *l, int group, const double *slope, double *price);

#endif
