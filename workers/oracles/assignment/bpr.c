#include "workers/oracles/assignment/bpr.h"

#include <math.h>

/* Below a power of 1 the slope at zero flow is infinite, and no Newton step would leave from there.
 * An empty link gets the slope at this share of its capacity. */
static const double NEARLY_EMPTY = 1e-12;

bpr bpr_make(double fixed, double rise, double capacity, double power)
{
    if (rise == 0 || power == 0)
        return (bpr){.fixed = fixed + rise, .power = 4};
    return (bpr){fixed, rise, 1 / capacity, power};
}

curve_point bpr_at(const void *links, int link, double flow)
{
    const bpr *t = (const bpr *)links + link;
    double load = flow > 0 ? flow * t->per_capacity : 0;
    if (t->power == 4) { /* by far the most common, and pow is slow */
        double cubed = t->rise * load * load * load, delay = cubed * load;
        return (curve_point){flow * (t->fixed + 0.2 * delay), t->fixed + delay,
                             4 * cubed * t->per_capacity};
    }
    double at = load > 0 ? load : NEARLY_EMPTY, raised = t->rise * pow(at, t->power);
    double delay = load > 0 ? raised : 0;
    return (curve_point){flow * (t->fixed + delay / (t->power + 1)), t->fixed + delay,
                         t->power * raised / at * t->per_capacity};
}
