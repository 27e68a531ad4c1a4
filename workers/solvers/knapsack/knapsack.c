/* Turns items into pieces, and chooses the method. */
#include "workers/solvers/knapsack/knapsack.h"

#include "workers/solvers/knapsack/methods.h"

#include <math.h>

static int64_t common_divisor(int64_t a, int64_t b)
{
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static failure *make_pieces(packer *p, const knapsack *k)
{
    p->pieces.count = p->idle.count = 0;
    for (int i = 0; i < k->count; i++) {
        int64_t weight = k->weight[i], left = copies_of(k, i);
        if (!(k->profit[i] > 0) || weight > k->capacity || left == 0)
            continue;
        if (weight == 0) {
            APPEND(p->idle, i);
            continue;
        }
        left = left > 1 && left > k->capacity / weight ? k->capacity / weight : left;
        for (int64_t size = 1; left > 0; left -= size, size *= 2) {
            size = size < left ? size : left;
            APPEND(p->pieces, (piece){(double)size * k->profit[i], size * weight, i, (int)size});
        }
    }
    return NULL;
}

/* Divides the weights by what they have in common. Returns the capacity that can then be used. */
static int64_t reduce_scale(packer *p, int64_t capacity)
{
    int64_t divisor = 0, total = 0;
    for (size_t i = 0; i < p->pieces.count; i++) {
        divisor = divisor == 1 ? 1 : common_divisor(p->pieces.at[i].weight, divisor);
        total += total < capacity ? p->pieces.at[i].weight : 0;
    }
    for (size_t i = 0; divisor > 1 && i < p->pieces.count; i++)
        p->pieces.at[i].weight /= divisor;
    return divisor ? (total < capacity ? total : capacity) / divisor : 0;
}

/* packing_add leaves its workspace zeroed, so that needs clearing only when the number of items
 * changes. */
static failure *make_room(packer *p, size_t items)
{
    if (p->items.count == items && p->items.at)
        return NULL;
    RESIZE(p->items, items);
    RESIZE(p->copies, 2 * items);
    RESIZE(p->packed_words, items / 64 + 1);
    ZERO(p->copies.at, items);
    ZERO(p->packed_words.at, p->packed_words.count);
    p->packed = (marks){p->packed_words.at, (int)p->packed_words.count};
    return NULL;
}

failure *knapsack_solve(packer *p, const knapsack *k)
{
    cuts_clear(&p->packings);
    p->chosen.count = 0;
    p->work += 3 * k->count;
    TRY(make_room(p, (size_t)k->count));
    TRY(make_pieces(p, k));
    if (!p->pieces.count)
        return packing_add(p, k);
    int64_t capacity = reduce_scale(p, k->capacity);
    double table = k->method == KNAPSACK_AUTO || k->method == KNAPSACK_TABLE
                       ? table_work(p, capacity)
                       : INFINITY;
    /* The core is as a rule far quicker. It cannot prune when all runners-up are welcome. */
    bool table_first = isfinite(table) && (k->method == KNAPSACK_TABLE || isinf(k->margin));
    if (!table_first && k->method != KNAPSACK_BRANCH)
        TRY(core_solve(p, k, capacity, table));
    if (cuts_count(&p->packings))
        return NULL;
    return isfinite(table) ? table_solve(p, k, capacity) : branch_solve(p, k, capacity);
}

void packer_free(packer *p)
{
    void *lists[] = {p->pieces.at, p->sorted.at,      p->order.at,      p->chosen.at,
                     p->idle.at,   p->copies.at,      p->items.at,      p->packed_words.at,
                     p->states.at, p->next_states.at, p->candidates.at, p->trail.at,
                     p->best.at,   p->taken.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    cuts_free(&p->packings);
}
