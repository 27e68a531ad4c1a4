/* Bellman's table: best[c] is the most profit within capacity c from the pieces so far.
 *
 * The pieces go lightest first, and each gives the best packing in which it is the heaviest. The
 * table is then needed only up to the room that the next piece leaves. */
#include "workers/solvers/knapsack/methods.h"

#include "common/base/processor.h"

#include <math.h>

/* A cell has a word for every 64 pieces, with a bit where the piece improved it. */
enum { MOST_WORDS = 1 << 23 };

/* Downwards, so that each cell reads those below it as they were. */
FOR_EACH_PROCESSOR static void add_piece(double *best, uint64_t *taken, int64_t top, piece each,
                                         uint64_t bit)
{
    int64_t c = top + 1;
    while (c - QUAD >= each.weight) {
        c -= QUAD;
        quad without = QUAD_AT(best + c), with = QUAD_AT(best + c - each.weight) + each.profit;
        quad_bits better = (quad_bits)(with > without);
        *(quad_bits *)(best + c) = (better & (quad_bits)with) | (~better & (quad_bits)without);
        *(quad_bits *)(taken + c) |= better & bit;
    }
    while (--c >= each.weight)
        if (best[c - each.weight] + each.profit > best[c]) {
            best[c] = best[c - each.weight] + each.profit;
            taken[c] |= bit;
        }
}

static size_t words_per_cell(const packer *p)
{
    return (p->pieces.count + 63) / 64;
}

double table_work(const packer *p, int64_t capacity)
{
    double cells = 0;
    for (size_t i = 0; i < p->pieces.count; i++)
        cells += fmax(0, (double)(capacity - 2 * p->pieces.at[i].weight));
    double words_in_all = (double)words_per_cell(p) * (double)capacity;
    return words_in_all > MOST_WORDS ? INFINITY
                                     : (cells + words_in_all) / 2 + 60 * (double)p->pieces.count;
}

static failure *trace(packer *p, const knapsack *k, int heaviest, int64_t capacity, size_t cells)
{
    int64_t room = capacity - p->sorted.at[heaviest].weight;
    p->chosen.count = 0;
    APPEND(p->chosen, heaviest);
    for (int i = heaviest - 1; i >= 0; i = i / 64 * 64 - 1) {
        const uint64_t *taken = p->taken.at + (size_t)(i / 64) * cells;
        uint64_t allowed = ~(uint64_t)0 >> (63 - i % 64);
        while (taken[room] & allowed) {
            int bit = 63 - __builtin_clzll(taken[room] & allowed), last = i / 64 * 64 + bit;
            APPEND(p->chosen, last);
            room -= p->sorted.at[last].weight;
            allowed = ((uint64_t)1 << bit) - 1;
        }
    }
    return packing_add(p, k);
}

failure *table_solve(packer *p, const knapsack *k, int64_t capacity)
{
    TRY(pieces_by_weight(p));
    const piece *pieces = p->sorted.at;
    int count = (int)p->sorted.count;
    size_t cells = (size_t)(capacity - pieces[0].weight + 1);
    RESIZE(p->best, cells);
    RESIZE(p->taken, cells * words_per_cell(p));
    ZERO(p->best.at, cells);
    ZERO(p->taken.at, p->taken.count);
    for (int i = 0; i < count; i++) {
        APPEND(p->order, (ranked){-pieces[i].profit - p->best.at[capacity - pieces[i].weight], i});
        if (i + 1 < count)
            add_piece(p->best.at, p->taken.at + (size_t)(i / 64) * cells,
                      capacity - pieces[i + 1].weight, pieces[i], (uint64_t)1 << i % 64);
    }
    p->work += table_work(p, capacity);
    for (int place = 0, wanted = packings_wanted(p, k); place < wanted; place++)
        TRY(trace(p, k, p->order.at[place].id, capacity, cells));
    return NULL;
}
