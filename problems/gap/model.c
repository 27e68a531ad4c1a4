#include "problems/gap/model.h"

#include <math.h>

failure *gap_model_complete(gap_model *w)
{
    w->most_cost = 0;
    for (int k = 0; k < w->jobs; k++) {
        double highest = -INFINITY;
        for (int i = 0, arc = k; i < w->agents; i++, arc += w->jobs)
            highest = w->use[arc] <= w->capacity[i] ? fmax(highest, w->cost[arc]) : highest;
        if (isinf(highest))
            return failure_new(WALRAS_INFEASIBLE,
                               "no agent can take job %d: it uses more than the capacity of each",
                               k + 1);
        w->most_cost += highest;
    }
    return NULL;
}
