#include "workers/barrier/collect.h"

#include "workers/barrier/form.h"

#include <stdio.h>
#include <xxhash.h>

typedef failure *block_packer(const block *b, int number, record *to);
typedef failure *block_taker(void *context, const record *from);

/* One block at a time, so that rank 0 needs little room. */
static failure *collect(barrier *b, block_packer *pack, block_taker *take, void *context)
{
    const comm *t = b->comm;
    record message = {0};
    failure *failed = NULL;
    for (int number = 0; number < b->tree.blocks; number++) {
        int rank = rank_of_block(number, b->tree.blocks, t);
        message.count = 0;
        if (t->rank == rank && !failed)
            failed = pack(&b->blocks[number - b->first_block], number, &message);
        if (t->rank == rank && rank > 0)
            comm_send(t, 0, failed ? &(record){0} : &message);
        else if (t->rank == 0 && rank > 0)
            failed = failure_first(failed, comm_receive(t, rank, &message));
        if (t->rank == 0 && !failed && message.count)
            failed = take(context, &message);
    }
    record_free(&message);
    return comm_agree(t, failed);
}

/* A value has its column as its place, and a price the complement of its row. */
typedef struct placed_value {
    int64_t place;
    double value;
} placed_value;

static failure *pack_solution(const block *b, int number, record *to)
{
    (void)number;
    const block_shape shape = b->shape;
    const block_data d = b->data;
    size_t count = 0;
    for (int j = 0; j < shape.columns; j++)
        count += d.column_origin[j] != NO_ORIGIN;
    for (int i = 0; i < shape.nodes; i++)
        count += d.owned[i] != 0;
    for (int k = 0; k < shape.bounds; k++)
        count += d.bound_origin[k] != NO_ORIGIN;
    char *bytes = NULL;
    RECORD_ADD(to, "solution", bytes, count * sizeof(placed_value));
    placed_value *next = (placed_value *)bytes;
    for (int j = 0; j < shape.columns; j++)
        if (d.column_origin[j] != NO_ORIGIN)
            *next++ = (placed_value){d.column_origin[j], d.column_scale[j] * b->point.x[j]};
    for (int i = 0; i < shape.nodes; i++)
        if (d.owned[i])
            *next++ = (placed_value){d.negative[i] ? d.node_origin[i] : ~d.node_origin[i],
                                     d.node_scale[i] * b->point.v[i]};
    for (int k = 0; k < shape.bounds; k++)
        if (d.bound_origin[k] != NO_ORIGIN)
            *next++ = (placed_value){~d.bound_origin[k], d.bound_scale[k] * b->point.z[k]};
    return NULL;
}

typedef struct solution {
    double *x, *price;
} solution;

/* A row that bounds a column on both sides has two multipliers. */
static failure *take_solution(void *context, const record *from)
{
    const solution *to = context;
    const char *bytes = NULL;
    size_t size = record_count(from, "solution");
    RECORD_VIEW(from, "solution", bytes, size);
    const placed_value *all = (const placed_value *)bytes;
    for (size_t k = 0; k < size / sizeof *all; k++)
        if (all[k].place >= 0)
            to->x[all[k].place] = all[k].value;
        else
            to->price[~all[k].place] += all[k].value;
    return NULL;
}

failure *collect_solution(barrier *b, double *x, double *price)
{
    if (b->comm->rank == 0)
        ZERO(price, b->structure.presolved_rows);
    return collect(b, pack_solution, take_solution, &(solution){x, price});
}

typedef struct point_field {
    char name[FIELD_NAME_SIZE];
    double *array;
    int count;
} point_field;

enum { POINT_FIELDS = 4 };

static point_field field_of(const block *b, int number, int which)
{
    static const char *const NAMES[] = {"columns", "nodes", "slacks", "multipliers"};
    double *arrays[] = {b->point.x, b->point.v, b->point.s, b->point.z};
    int counts[] = {b->shape.columns, b->shape.nodes, b->shape.bounds, b->shape.bounds};
    point_field f = {.array = arrays[which], .count = counts[which]};
    snprintf(f.name, sizeof f.name, "block_%d_%s", number, NAMES[which]);
    return f;
}

/* A point means something only with the same columns, nodes and bounds, in the same units. Their
 * origins and scales lie side by side at the end of the block's data. */
static int64_t layout_hash(const block *b)
{
    const char *start = (const char *)b->data.column_origin;
    size_t size = (size_t)((const char *)(b->data.bound_scale + b->shape.bounds) - start);
    return (int64_t)(XXH3_64bits(start, size) >> 1);
}

static point_field layout_field(int number)
{
    point_field f = {.count = 1};
    snprintf(f.name, sizeof f.name, "block_%d_layout", number);
    return f;
}

static failure *pack_point(const block *b, int number, record *to)
{
    RECORD_PUT(to, layout_field(number).name, &(int64_t){layout_hash(b)}, 1);
    for (int which = 0; which < POINT_FIELDS; which++) {
        point_field f = field_of(b, number, which);
        RECORD_PUT(to, f.name, f.array, f.count);
    }
    return NULL;
}

static failure *take_point(void *to, const record *from)
{
    return record_copy_fields(to, "", from, "");
}

failure *collect_points(barrier *b, record *to)
{
    return collect(b, pack_point, take_point, to);
}

bool points_fit(const barrier *b, const record *from)
{
    bool differ = false;
    FOR_BLOCKS (own, b) {
        const int64_t *stored =
            record_view(from, layout_field(block_number(b, own)).name, FIELD_INT64, 1);
        differ |= !stored || *stored != layout_hash(own);
    }
    return !comm_any(b->comm, differ);
}

failure *restore_points(barrier *b, const record *from)
{
    FOR_BLOCKS (own, b)
        for (int which = 0; which < POINT_FIELDS; which++) {
            point_field f = field_of(own, block_number(b, own), which);
            RECORD_GET(from, f.name, f.array, f.count);
        }
    return NULL;
}
