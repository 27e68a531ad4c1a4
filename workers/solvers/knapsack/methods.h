/* The inside of knapsack_solve. Its methods see a 0-1 problem: an item's copies are bundled into
 * pieces of 1, 2, 4, ... */
#ifndef WALRAS_KNAPSACK_METHODS_H
#define WALRAS_KNAPSACK_METHODS_H

#include "workers/solvers/knapsack/knapsack.h"

typedef struct piece {
    double profit;  /* above 0 */
    int64_t weight; /* from 1 to the capacity */
    int item, copies;
} piece;

typedef struct state {
    int64_t weight;
    double profit;
    int trail; /* its last footprint; -1 for the greedy solution */
} state;

/* A piece that a state took in or out, after those on an earlier footprint. */
typedef struct footprint {
    int piece, earlier;
} footprint;

/* Sort the pieces: the most profit per weight first, or the lightest first. */
failure *pieces_by_efficiency(packer *p);
failure *pieces_by_weight(packer *p);

/* Adds the packing of the pieces in `chosen`, unless it repeats the last. */
failure *packing_add(packer *p, const knapsack *k);
/* Ranks the runners-up, whose keys in `order` are their negated profits. Returns how many count. */
int packings_wanted(packer *p, const knapsack *k);

/* `capacity` is in the pieces' units. The core gives up after `most_work`, and adds no packing. */
failure *core_solve(packer *p, const knapsack *k, int64_t capacity, double most_work);
double table_work(const packer *p, int64_t capacity); /* infinite if it needs too much memory */
failure *table_solve(packer *p, const knapsack *k, int64_t capacity);
failure *branch_solve(packer *p, const knapsack *k, int64_t capacity);

#endif
