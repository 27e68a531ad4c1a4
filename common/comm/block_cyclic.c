#include "common/comm/block_cyclic.h"

#include <math.h>

enum { BLOCK = SYMMETRIC_BLOCK };

int block_cyclic_share(int order, int place, int places)
{
    int whole = order / BLOCK, last = whole % places;
    return (whole / places + (place < last)) * BLOCK + (place == last ? order % BLOCK : 0);
}

failure *block_cyclic_allocate(symmetric *s, arena *owner, int grid_rows, int grid_columns)
{
    s->grid_rows = grid_rows;
    s->grid_columns = grid_columns;
    s->row = s->comm->rank / grid_columns;
    s->column = s->comm->rank % grid_columns;
    if (s->row < grid_rows) {
        s->local_rows = block_cyclic_share(s->order, s->row, grid_rows);
        s->local_columns = block_cyclic_share(s->order, s->column, grid_columns);
    }
    NEW(owner, s->local, (size_t)s->local_rows * (size_t)s->local_columns);
    NEW(owner, s->packed, (size_t)s->order * BLOCK);
    return NULL;
}

bool block_cyclic_factored(const symmetric *s, int info)
{
    /* A NaN anywhere reaches the last pivot, which ends some rank's storage. */
    size_t size = (size_t)s->local_rows * (size_t)s->local_columns;
    return !comm_any(s->comm, info != 0 || (size && !isfinite(s->local[size - 1])));
}
