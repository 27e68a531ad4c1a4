/* Lends the knapsack solver to the baselines in Python. */
#include "workers/solvers/knapsack/knapsack.h"

#include <math.h>

/* Fills a row of copies for each packing, the best first. Returns their number, or -1. */
int packings_find(int count, const double *profit, const int64_t *weight, const int *copies,
                  int64_t capacity, int most, double *rows)
{
    static packer workspace;
    const knapsack k = {count, profit, weight, copies, capacity, most - 1, INFINITY, KNAPSACK_AUTO};
    failure *failed = knapsack_solve(&workspace, &k);
    int found = failed ? -1 : cuts_count(&workspace.packings);
    for (int j = 0; j < found; j++, rows += count) {
        ZERO(rows, count);
        cut_add_to(&workspace.packings, j, 1, rows);
    }
    failure_free(failed);
    return found;
}
