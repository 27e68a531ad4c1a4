/* The top of the factorisation: a dense front for each separator, on the rank of its first block.
 *
 * Updates and right-hand sides go up the tree, and solutions come down. Each front adds its left
 * child and then its right one, so no result depends on the ranks. All functions but the first
 * are collective. */
#ifndef WALRAS_BARRIER_SEPARATOR_TREE_H
#define WALRAS_BARRIER_SEPARATOR_TREE_H

#include "workers/barrier/positions.h"
#include "workers/barrier/spread_root.h"
#include "workers/solvers/multifrontal/front.h"

typedef struct separator {
    front front;      /* a block's has only its rest, the boundary */
    const int *place; /* of the rest in the parent's front */
    /* These are there on the front's rank, and the last two on its parent's too. */
    double *panel, *diagonal;
    double *update; /* which the sizes of the rest's diagonal entries follow */
    double *vector;
} separator;

typedef struct separator_tree {
    const comm *comm;
    int blocks;
    separator *at; /* by position */
    /* This rank's part in a sweep up the tree. It finishes the subtrees that it has to itself
     * before it waits for another rank. */
    int *sweep, steps;
    spread_root spread;       /* takes the root's linking columns, if they are many */
    double entry_count, work; /* of this rank's fronts */
} separator_tree;

/* `description` is from block_layout_pack_tree. */
failure *separator_tree_create(separator_tree *t, arena *owner, const comm *ranks, int blocks,
                               const record *description);
/* `spread_from` is the barrier_goal's. Close `spread` after a failure too. */
failure *separator_tree_allocate(separator_tree *t, arena *owner, int spread_from);

/* Writes a block's update. */
typedef void block_factoring(void *context, int number, double *update);
void separator_tree_factor(separator_tree *t, block_factoring *factor_block, void *context);

/* The vector on a block's boundary, for the two functions below. */
static inline double *separator_tree_boundary(const separator_tree *t, int number)
{
    return t->at[t->blocks + number].vector;
}

/* Replaces the blocks' partial right-hand sides by the solution. */
void separator_tree_solve(separator_tree *t);
/* Replaces the blocks' partial sums by the totals. */
void separator_tree_sum(separator_tree *t);

#endif
