/* Depth-first branch and bound on the linear bound (Horowitz and Sahni, 1974). It is the last
 * resort, where the capacity is huge and nearly all states are undominated. */
#include "workers/solvers/knapsack/methods.h"

/* What the pieces from `first` on can add in this room, with the last one taken in part. */
static double linear_bound(packer *p, int first, int64_t room)
{
    double profit = 0;
    for (const piece *each = p->sorted.at + first; each < p->sorted.at + p->sorted.count; each++) {
        p->work++;
        if (each->weight > room)
            return profit + each->profit * (double)room / (double)each->weight;
        profit += each->profit;
        room -= each->weight;
    }
    return profit;
}

failure *branch_solve(packer *p, const knapsack *k, int64_t capacity)
{
    TRY(pieces_by_efficiency(p));
    int count = (int)p->sorted.count, depth = 0;
    double best = 0;
    /* The path: the totals after each piece taken, with that piece as the trail. */
    RESIZE(p->states, count + 1);
    RESERVE(p->chosen, count);
    state *path = p->states.at;
    path[0] = (state){0};
    for (int next = 0;;) {
        state now = path[depth];
        if (next < count && now.profit + linear_bound(p, next, capacity - now.weight) > best) {
            const piece *each = &p->sorted.at[next];
            if (each->weight <= capacity - now.weight)
                path[++depth] = (state){now.weight + each->weight, now.profit + each->profit, next};
            next++;
            continue;
        }
        if (now.profit > best) {
            best = now.profit;
            p->chosen.count = (size_t)depth;
            for (int level = 0; level < depth; level++)
                p->chosen.at[level] = path[level + 1].trail;
        }
        if (depth == 0)
            return packing_add(p, k);
        next = path[depth--].trail + 1;
    }
}
