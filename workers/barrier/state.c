#include "workers/barrier/state.h"

void barrier_total(barrier *b, double totals[MOST_SUMS])
{
    /* Each number is zero on all ranks but one, so this sum does not round. */
    comm_sum(b->comm, b->sums[0], (size_t)b->tree.blocks * MOST_SUMS);
    ZERO(totals, MOST_SUMS);
    for (int each = 0; each < b->tree.blocks; each++)
        for (int k = 0; k < MOST_SUMS; k++)
            totals[k] += b->sums[each][k];
    ZERO(b->sums, b->tree.blocks);
}

void barrier_sweep(barrier *b, void (*sweep)(separator_tree *t))
{
    FOR_BLOCKS (own, b)
        COPY(separator_tree_boundary(&b->tree, block_number(b, own)),
             own->right + own->shape.interior, own->shape.nodes - own->shape.interior);
    sweep(&b->tree);
    FOR_BLOCKS (own, b)
        COPY(own->right + own->shape.interior,
             separator_tree_boundary(&b->tree, block_number(b, own)),
             own->shape.nodes - own->shape.interior);
}
