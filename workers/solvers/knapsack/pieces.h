/* The 0-1 problem that the methods see. The copies of an item are bundled into pieces of 1, 2, 4,
 * ... copies, and the chosen pieces are turned back into a packing of items. */
#ifndef WALRAS_KNAPSACK_PIECES_H
#define WALRAS_KNAPSACK_PIECES_H

#include "workers/solvers/knapsack/instance.h"

static inline int copies_of(const knapsack *k, int item)
{
    return k->copies ? k->copies[item] : 1;
}

typedef struct piece {
    double profit;  /* above 0 */
    int64_t weight; /* from 1 to the capacity */
    int item, copies;
} piece;

typedef struct state {
    int64_t weight;
    double profit;
    int trail; /* its last piece_change; -1 for the greedy solution */
} state;

/* A piece that a state took in or out. `earlier` leads to the state's previous change. */
typedef struct piece_change {
    int piece, earlier;
} piece_change;

/* Sort the pieces: the most profit per weight first, or the lightest first. */
failure *pieces_by_efficiency(packer *p);
failure *pieces_by_weight(packer *p);

/* Adds the packing of the pieces in `chosen`, unless it repeats the last. */
failure *packing_add(packer *p, const knapsack *k);
/* Ranks the runners-up, whose keys in `order` are their negated profits. Returns how many of them
 * are wanted. */
int packings_wanted(packer *p, const knapsack *k);

#endif
