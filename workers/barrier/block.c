#include "workers/barrier/block.h"

static void *take_bytes(char *bytes, size_t *used, int count, size_t size)
{
    void *start = bytes ? bytes + *used : NULL;
    *used += ((size_t)count * size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
    return start;
}

size_t block_data_place(block_data *data, block_shape shape, char *bytes)
{
    size_t used = 0;
#define PLACE(array, count) data->array = take_bytes(bytes, &used, count, sizeof *data->array)
    PLACE(first, shape.elements + 1);
    PLACE(node, shape.entries);
    PLACE(last, shape.elements);
    PLACE(value, shape.entries);
    PLACE(cost, shape.columns);
    PLACE(curvature, shape.columns);
    PLACE(limit, shape.bounds);
    PLACE(slope, shape.bounds);
    PLACE(bound_node, shape.bounds - first_node_bound(shape));
    PLACE(negative, shape.nodes);
    PLACE(owned, shape.nodes);
    PLACE(side, shape.nodes);
    PLACE(node_curvature, shape.nodes);
    PLACE(size, shape.nodes);
    PLACE(column_origin, shape.columns);
    PLACE(node_origin, shape.nodes);
    PLACE(bound_origin, shape.bounds);
    PLACE(column_scale, shape.columns);
    PLACE(node_scale, shape.nodes);
    PLACE(bound_scale, shape.bounds);
#undef PLACE
    return used;
}

/* One allocation, which is large enough for huge pages where the single vectors are not. */
static size_t place_vectors(block *b, char *bytes)
{
    block_shape shape = b->shape;
    block_vectors *sets[] = {&b->point, &b->direction, &b->corrector, NULL};
    size_t used = 0;
#define PLACE(array, count) array = take_bytes(bytes, &used, count, sizeof(double))
    for (size_t k = 0; sets[k]; k++) {
        PLACE(sets[k]->x, shape.columns);
        PLACE(sets[k]->v, shape.nodes + 1);
        PLACE(sets[k]->s, shape.bounds);
        PLACE(sets[k]->z, shape.bounds);
    }
    PLACE(b->dual_residual, shape.columns);
    PLACE(b->bound_residual, shape.bounds);
    PLACE(b->node_residual, shape.nodes + 1);
    PLACE(b->terms, shape.nodes);
    PLACE(b->theta, shape.columns);
    PLACE(b->coupling, shape.columns);
    PLACE(b->follow, shape.bounds);
    PLACE(b->right, shape.nodes + 1);
#undef PLACE
    return used;
}

failure *block_allocate(block *b, arena *owner)
{
    char *bytes = NULL;
    NEW(owner, bytes, place_vectors(b, NULL));
    place_vectors(b, bytes);
    clique_list elements = {b->shape.nodes, b->shape.elements, b->data.first, b->data.node,
                            b->data.last};
    return edges_of_cliques(elements, NULL, owner, &b->edges, &b->slots);
}

void block_subtract_product(const block *b, const block_vectors *at, const double *z_unit,
                            double *to)
{
    const block_shape shape = b->shape;
    const block_data d = b->data;
#define PULL(k) (d.slope[k] * at->z[k] * (z_unit ? z_unit[k] : 1))
    for (int j = 0, e = 0; j < shape.columns; j++) {
        for (double x = at->x[j]; e < d.first[j + 1]; e++)
            to[d.node[e]] -= d.value[e] * x;
        if (d.last[j] < shape.nodes)
            to[d.last[j]] -= PULL(j) + (j < shape.two_sided ? PULL(shape.bounded + j) : 0);
    }
    for (int k = first_node_bound(shape); k < shape.bounds; k++)
        to[d.bound_node[k - first_node_bound(shape)]] -= PULL(k);
#undef PULL
    for (int k = shape.columns; k < shape.elements; k++) {
        int e = d.first[k];
        to[d.node[e]] -= d.value[e] * at->v[d.last[k]];
        to[d.last[k]] -= d.value[e] * at->v[d.node[e]];
    }
    for (int i = 0; i < shape.nodes; i++)
        to[i] += d.node_curvature[i] * at->v[i];
}
