#include "master/master.h"

#include <limits.h>
#include <math.h>

settings settings_default(void)
{
    return (settings){.method = &accpm_method,
                      .gap = 1e-6,
                      .max_iterations = INT_MAX,
                      .deadline = INFINITY,
                      .groups = 1,
                      .known_lower = -INFINITY,
                      .known_upper = INFINITY,
                      .enough = INFINITY,
                      .most_proximal_weight = INFINITY,
                      .epigraph_weight_per_cut = NAN,
                      .checkpoints.seconds = NAN};
}

failure *master_solve(const comm *t, const decomposition *d, const settings *s, outcome *result)
{
    return driver_solve(t, method_for(d, s->method), d, s, result);
}

failure *master_open(const decomposition *d, const settings *s, outcome *result, master **opened)
{
    return driver_open(method_for(d, s->method), d, s, result, opened);
}
