/* Sorts numbered things by a key. Equal keys go by number, so the order is the same everywhere.
 * qsort's calls to a comparison would be most of a knapsack's or a neighbour list's time. */
#ifndef WALRAS_RANKING_H
#define WALRAS_RANKING_H

typedef struct ranked {
    double key;
    int id;
} ranked;

/* Puts the `wanted` least first, in rising order. The others follow in any order. */
void rank_least(ranked *all, int count, int wanted);

static inline void rank_all(ranked *all, int count)
{
    rank_least(all, count, count);
}

#endif
