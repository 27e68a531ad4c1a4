/* Nemhauser and Ullmann's list of all undominated packings. */
#include "workers/solvers/knapsack/plain.h"

typedef struct packing {
    int64_t weight;
    double profit;
} packing;

typedef LIST(packing) frontier;

static failure *allow(const frontier *old, packing more, int64_t capacity, frontier *to)
{
    to->count = 0;
    for (size_t plain = 0, fuller = 0; fuller < old->count;) {
        packing with = {old->at[fuller].weight + more.weight, old->at[fuller].profit + more.profit};
        bool without = plain < old->count && old->at[plain].weight <= with.weight;
        packing next = without ? old->at[plain++] : with;
        fuller += !without;
        if (next.weight > capacity)
            break;
        if (to->count && next.profit <= to->at[to->count - 1].profit)
            continue;
        to->count -= to->count && to->at[to->count - 1].weight == next.weight;
        APPEND(*to, next);
    }
    return NULL;
}

static failure *solve(const knapsack *k, frontier both[2], double *profit)
{
    int now = 0;
    APPEND(both[now], (packing){0});
    for (int i = 0; i < k->count; i++) {
        int64_t left = k->profit[i] <= 0 ? 0 : k->copies ? k->copies[i] : 1;
        if (k->weight[i] > 0 && left > k->capacity / k->weight[i])
            left = k->capacity / k->weight[i];
        for (int64_t size = 1; left > 0; left -= size, size *= 2, now = !now) {
            size = size < left ? size : left;
            TRY(allow(&both[now], (packing){size * k->weight[i], (double)size * k->profit[i]},
                      k->capacity, &both[!now]));
        }
    }
    *profit = both[now].at[both[now].count - 1].profit;
    return NULL;
}

failure *knapsack_plain_profit(const knapsack *k, double *profit)
{
    frontier both[2] = {0};
    failure *failed = solve(k, both, profit);
    free(both[0].at);
    free(both[1].at);
    return failed;
}
