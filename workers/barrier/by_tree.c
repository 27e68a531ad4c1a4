/* The back end that factors each block on its own rank, and then the tree of separators. */
#include "workers/barrier/backends.h"

#include "workers/barrier/newton.h"
#include "workers/solvers/multifrontal/multifrontal.h"

#include <unistd.h>

typedef struct tree_factor {
    multifrontal *of_block; /* this rank's */
    double *values, *workspace;
} tree_factor;

static failure *analyse_blocks(barrier *b)
{
    tree_factor *f = NULL;
    NEW(&b->memory, f, 1);
    NEW(&b->memory, f->of_block, b->own_blocks);
    b->backend_state = f;
    FOR_BLOCKS (own, b) {
        multifrontal *m = &f->of_block[own - b->blocks];
        TRY(multifrontal_analyse(m, &b->memory, own->edges, own->shape.interior,
                                 own->data.negative));
    }
    return NULL;
}

static failure *allocate(barrier *b)
{
    tree_factor *f = b->backend_state;
    double values = 0, workspace = 0, *factor = NULL;
    size_t size = QUAD;
    for (int k = 0; k < b->own_blocks; k++)
        size += f->of_block[k].factor_size;
    /* The system would promise more than it has, and kill the run once that is used. */
    if ((double)size * sizeof *factor >
        (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE))
        return failure_no_memory();
    NEW(&b->memory, factor, size); /* in one piece, so that it gets huge pages */
    FOR_BLOCKS (own, b) {
        multifrontal *m = &f->of_block[own - b->blocks];
        TRY(multifrontal_allocate(m, &b->memory, factor));
        factor += m->factor_size;
        values = larger(values, own->shape.nodes + own->edges.count);
        workspace = larger(workspace, (double)m->workspace_size);
    }
    NEW(&b->memory, f->values, values);
    NEW(&b->memory, f->workspace, workspace);
    return NULL;
}

static failure *analyse(barrier *b)
{
    TRY(comm_agree(b->comm, analyse_blocks(b)));
    const tree_factor *f = b->backend_state;
    double size[] = {b->tree.entry_count, b->tree.work};
    for (int k = 0; k < b->own_blocks; k++) {
        size[0] += f->of_block[k].entry_count;
        size[1] += round(f->of_block[k].work);
    }
    comm_sum(b->comm, size, COUNT_OF(size));
    b->structure.factor_entries = size[0];
    b->structure.factor_flops = 2 * size[1];
    return comm_agree(b->comm, allocate(b));
}

static void factor_block(void *context, int number, double *update)
{
    barrier *b = context;
    tree_factor *f = b->backend_state;
    block *own = &b->blocks[number - b->first_block];
    front boundary = {.rest = own->shape.nodes - own->shape.interior};
    newton_assemble(own, b->added, f->values);
    for (int i = 0; i < boundary.rest; i++)
        update[front_update_size(boundary) + (size_t)i] = fabs(f->values[own->shape.interior + i]);
    multifrontal_factor(&f->of_block[own - b->blocks], f->values, f->workspace, update);
}

static failure *factor(barrier *b)
{
    separator_tree_factor(&b->tree, factor_block, b);
    return NULL;
}

static void solve(barrier *b)
{
    tree_factor *f = b->backend_state;
    FOR_BLOCKS (own, b)
        multifrontal_forward(&f->of_block[own - b->blocks], own->right);
    barrier_sweep(b, separator_tree_solve);
    /* The last blocks' factors are still in the cache. */
    for (int k = b->own_blocks - 1; k >= 0; k--)
        multifrontal_backward(&f->of_block[k], b->blocks[k].right);
}

const newton_backend TREE_BACKEND = {"tree", analyse, factor, solve, NULL};
