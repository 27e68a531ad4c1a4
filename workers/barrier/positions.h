/* The positions in a tree of separators. It is a full binary tree with a block at each leaf. The
 * root is position 1, position p has the children 2p and 2p + 1, and block b is at `blocks` + b. */
#ifndef WALRAS_BARRIER_POSITIONS_H
#define WALRAS_BARRIER_POSITIONS_H

#include "common/comm/comm.h"

enum { ROOT = 1 };

/* The first and the last block below a position. */
static inline int first_block_below(int position, int blocks)
{
    while (position < blocks)
        position *= 2;
    return position - blocks;
}

static inline int last_block_below(int position, int blocks)
{
    while (position < blocks)
        position = 2 * position + 1;
    return position - blocks;
}

/* The lowest position that has both blocks below it. */
static inline int position_above(int one, int other, int blocks)
{
    for (one += blocks, other += blocks; one != other; other /= 2)
        one /= 2;
    return one;
}

/* Each rank has an unbroken run of blocks, which may be empty. Rank 0 has the first block. */
static inline int rank_of_block(int number, int blocks, const comm *t)
{
    return (int)((int64_t)number * t->size / blocks);
}

static inline int first_block_of_rank(int rank, int blocks, const comm *t)
{
    return (int)(((int64_t)rank * blocks + t->size - 1) / t->size);
}

/* A separator is with the first block below it. */
static inline int rank_of_position(int position, int blocks, const comm *t)
{
    return rank_of_block(first_block_below(position, blocks), blocks, t);
}

#endif
