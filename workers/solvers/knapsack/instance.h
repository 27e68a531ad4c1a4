/* A knapsack problem, and the results and workspace of its solver. */
#ifndef WALRAS_KNAPSACK_INSTANCE_H
#define WALRAS_KNAPSACK_INSTANCE_H

#include "common/base/marks.h"
#include "common/base/ranking.h"
#include "common/data/cuts.h"
#include <limits.h>

#define KNAPSACK_UNLIMITED INT_MAX

typedef enum knapsack_method {
    KNAPSACK_AUTO,
    KNAPSACK_CORE,   /* undominated states, round the greedy solution */
    KNAPSACK_TABLE,  /* a vectorised table by capacity */
    KNAPSACK_BRANCH, /* depth first; its memory depends on the items alone */
} knapsack_method;

typedef struct knapsack {
    int count;
    const double *profit;
    const int64_t *weight;  /* 0 or more */
    const int *copies;      /* NULL for one of each; limited where the weight is 0 */
    int64_t capacity;       /* at most 2^50, so that sums of weights are exact as doubles */
    int runners_up;         /* at most this many other good packings are wanted, ... */
    double margin;          /* ... from within this of the best */
    knapsack_method method; /* one that runs out of room hands over to the next */
} knapsack;

typedef LIST(struct state) state_list;

/* A packer holds the results and the workspace. A zeroed packer is ready. */
typedef struct packer {
    /* The best packing comes first. Each has its profit as the constant, and the copies of each
     * item as the entries. */
    cut_list packings;
    double work; /* of all calls, in about nanoseconds */

    LIST(struct piece) pieces, sorted;
    LIST(ranked) order;
    int_list chosen, idle; /* pieces to pack, and items that weigh nothing */
    double_list copies;
    int_list items;
    LIST(uint64_t) packed_words;
    marks packed;
    state_list states, next_states, candidates;
    LIST(struct piece_change) trail;
    double_list best;
    LIST(uint64_t) taken;
} packer;

#endif
