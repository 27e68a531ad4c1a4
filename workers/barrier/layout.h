/* Which elements and nodes of a form each block has, and the separators' fronts. On rank 0.
 *
 * Each element belongs to one block. A block has a copy of every node that its elements touch. The
 * nodes that no other block touches are its interior, and the others its boundary. A shared node is
 * eliminated at the lowest position that has all its blocks below it, and the first of those blocks
 * owns it. */
#ifndef WALRAS_BARRIER_LAYOUT_H
#define WALRAS_BARRIER_LAYOUT_H

#include "workers/barrier/dissection.h"

/* A block's elements are sorted by these kinds. */
enum { TWO_SIDED, ONE_SIDED, FREE, KEPT_ENTRY, KINDS };

typedef struct block_layout {
    const standard_form *form;
    int blocks;
    int *first_element, *element;   /* by block and kind */
    int *owner, *position;          /* by node */
    int *first_interior, *interior; /* by block */
    /* The shared nodes in the order of their elimination. Each position's boundary is a rising run
     * of places in that order. */
    int *shared, shared_count;
    int *first_boundary, *end_boundary;
    int_list boundary;
    arena memory;
} block_layout;

/* Where a block's elements of each kind start in `element`, and then where they end. */
static inline const int *layout_elements(const block_layout *l, int number)
{
    return l->first_element + (size_t)KINDS * (size_t)number;
}

/* Free it after a failure too. */
failure *block_layout_create(block_layout *l, const standard_form *f, const dissection *d);
void block_layout_free(block_layout *l);

/* Describes the separators' fronts, for separator_tree_create. */
failure *block_layout_pack_tree(const block_layout *l, record *to);

#endif
