#include "workers/barrier/layout.h"

#include <math.h>

/* A node in a leaf decides the block. Otherwise the deepest node does, or -1 if there is none. */
static int deepest_node(const standard_form *f, const int *position, int k)
{
    int deepest = f->last[k] < f->nodes ? f->last[k] : -1;
    for (int e = f->first[k]; e < f->first[k + 1]; e++)
        if (deepest < 0 || position[f->node[e]] > position[deepest])
            deepest = f->node[e];
    return deepest;
}

static void touch(block_layout *l, int *last_block, int k, int block)
{
    const standard_form *f = l->form;
    for (int e = f->first[k]; e <= f->first[k + 1]; e++) {
        int node = e < f->first[k + 1] ? f->node[e] : f->last[k];
        l->owner[node] = block < l->owner[node] ? block : l->owner[node];
        last_block[node] = block > last_block[node] ? block : last_block[node];
    }
}

static int kind_of(const standard_form *f, int k)
{
    if (k >= f->columns)
        return KEPT_ENTRY;
    linear_column c = form_column(f, k);
    return FREE - (isfinite(c.lower) || f->bounds[k][LOWER].own != 0) -
           (isfinite(c.upper) || f->bounds[k][UPPER].own != 0);
}

/* An element that lies wholly in the separators goes to a block that has its deepest node anyway.
 */
static failure *deal_elements(block_layout *l, const int *position)
{
    const standard_form *f = l->form;
    int *key = NULL, *last_block = NULL;
    NEW(&l->memory, key, f->elements);
    NEW(&l->memory, last_block, f->nodes + 1);
    for (int i = 0; i <= f->nodes; i++)
        l->owner[i] = l->blocks;
    for (int k = 0; k < f->elements; k++) {
        int node = deepest_node(f, position, k);
        key[k] = node < 0 ? 0 : position[node] >= l->blocks ? position[node] - l->blocks : ~node;
        if (key[k] >= 0)
            touch(l, last_block, k, key[k]);
    }
    for (int k = 0; k < f->elements; k++) {
        int node = ~key[k];
        if (node >= 0) {
            key[k] = l->owner[node] < l->blocks ? l->owner[node]
                     : position[node]           ? first_block_below(position[node], l->blocks)
                                                : 0;
            touch(l, last_block, k, key[k]);
        }
        key[k] = KINDS * key[k] + kind_of(f, k);
        l->first_element[key[k] + 2]++;
    }
    for (int k = 0; k < KINDS * l->blocks; k++)
        l->first_element[k + 2] += l->first_element[k + 1];
    for (int k = 0; k < f->elements; k++)
        l->element[l->first_element[key[k] + 1]++] = k;
    for (int i = 0; i < f->nodes; i++) {
        l->owner[i] = l->owner[i] < l->blocks ? l->owner[i] : 0;
        l->position[i] = position_above(l->owner[i], last_block[i], l->blocks);
    }
    return NULL;
}

/* Deeper separators come first, and within each the rows, whose pivots are positive. */
static failure *sort_nodes(block_layout *l)
{
    int *next = NULL, nodes = l->form->nodes;
    NEW(&l->memory, next, l->blocks + 1);
    for (int i = 0; i < nodes; i++)
        if (l->position[i] >= l->blocks)
            l->first_interior[l->owner[i] + 2]++;
        else
            next[l->position[i] - 1]++;
    for (int b = 0; b < l->blocks; b++)
        l->first_interior[b + 2] += l->first_interior[b + 1];
    for (int p = l->blocks - 1; p > 0; p--)
        next[p - 1] += next[p];
    l->shared_count = next[0];
    for (int i = 0; i < nodes; i++)
        if (l->position[i] >= l->blocks)
            l->interior[l->first_interior[l->owner[i] + 1]++] = i;
        else
            l->shared[next[l->position[i]]++] = i;
    return NULL;
}

static failure *list_block_boundary(block_layout *l, int b, const int *place, int *seen_by)
{
    const standard_form *f = l->form;
    const int *first = layout_elements(l, b);
    for (int at = first[0]; at < first[KINDS]; at++)
        for (int k = l->element[at], e = f->first[k]; e <= f->first[k + 1]; e++) {
            int node = e < f->first[k + 1] ? f->node[e] : f->last[k];
            if (node < f->nodes && l->position[node] < l->blocks && seen_by[node] != b + 1) {
                seen_by[node] = b + 1;
                APPEND(l->boundary, place[node]);
            }
        }
    return NULL;
}

static failure *list_separator_boundary(block_layout *l, int p)
{
    for (int child = 2 * p; child <= 2 * p + 1; child++)
        for (int at = l->first_boundary[child]; at < l->end_boundary[child]; at++) {
            int place = l->boundary.at[at];
            if (l->position[l->shared[place]] != p)
                APPEND(l->boundary, place);
        }
    return NULL;
}

static failure *list_boundaries(block_layout *l)
{
    int *place = NULL, *seen_by = NULL;
    NEW(&l->memory, place, l->form->nodes);
    NEW(&l->memory, seen_by, l->form->nodes);
    RESERVE(l->boundary, 1);
    for (int k = 0; k < l->shared_count; k++)
        place[l->shared[k]] = k;
    for (int p = 2 * l->blocks - 1; p > ROOT; p--) {
        size_t first = l->boundary.count;
        TRY(p < l->blocks ? list_separator_boundary(l, p)
                          : list_block_boundary(l, p - l->blocks, place, seen_by));
        l->boundary.count =
            first + sort_distinct_ints(l->boundary.at + first, l->boundary.count - first);
        l->first_boundary[p] = (int)first;
        l->end_boundary[p] = (int)l->boundary.count;
    }
    return NULL;
}

failure *block_layout_create(block_layout *l, const standard_form *f, const dissection *d)
{
    *l = (block_layout){f, .blocks = d->blocks};
    NEW(&l->memory, l->first_element, KINDS * l->blocks + 2);
    NEW(&l->memory, l->element, f->elements);
    NEW(&l->memory, l->owner, f->nodes + 1);
    NEW(&l->memory, l->position, f->nodes);
    NEW(&l->memory, l->first_interior, l->blocks + 2);
    NEW(&l->memory, l->interior, f->nodes);
    NEW(&l->memory, l->shared, f->nodes);
    NEW(&l->memory, l->first_boundary, 2 * l->blocks);
    NEW(&l->memory, l->end_boundary, 2 * l->blocks);
    TRY(deal_elements(l, d->position));
    TRY(sort_nodes(l));
    return list_boundaries(l);
}

void block_layout_free(block_layout *l)
{
    free(l->boundary.at);
    arena_free(&l->memory);
    *l = (block_layout){0};
}

/* The parent's front has its pivots, which start at `first_pivot` in the order of elimination, and
 * then its own boundary. */
static void place_in_parent(const block_layout *l, int p, int first_pivot, int pivots, int *place)
{
    const int *above = l->boundary.at + l->first_boundary[p / 2];
    for (int at = l->first_boundary[p], row = 0; at < l->end_boundary[p]; at++) {
        int own = l->boundary.at[at];
        while (own >= first_pivot + pivots && above[row] != own)
            row++;
        *place++ = own < first_pivot + pivots ? own - first_pivot : pivots + row;
    }
}

failure *block_layout_pack_tree(const block_layout *l, record *to)
{
    enum { PIVOTS, POSITIVE, REST, SHAPE };
    int *shapes = NULL, count = 2 * l->blocks;
    size_t shapes_size = (size_t)count * SHAPE;
    RECORD_ADD(to, "fronts", shapes, shapes_size + l->boundary.count);
    ZERO(shapes, shapes_size);
    int(*shape)[SHAPE] = (int(*)[SHAPE])shapes, *place = shapes + shapes_size;
    for (int k = 0; k < l->shared_count; k++) {
        shape[l->position[l->shared[k]]][PIVOTS]++;
        shape[l->position[l->shared[k]]][POSITIVE] += l->shared[k] < l->form->rows;
    }
    for (int p = ROOT + 1, first_pivot = l->shared_count; p < count; p++) {
        first_pivot -= p % 2 ? 0 : shape[p / 2][PIVOTS];
        shape[p][REST] = l->end_boundary[p] - l->first_boundary[p];
        place_in_parent(l, p, first_pivot, shape[p / 2][PIVOTS], place);
        place += shape[p][REST];
    }
    return NULL;
}
