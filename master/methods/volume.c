/* The volume algorithm (Barahona and Anbil, 2000): subgradient steps from the best prices, along a
 * running mean of the slopes. A step costs next to nothing, and a few hundred give three digits on
 * thousands of prices. That suits the opening of a run and the nodes of a search.
 *
 * The mean is kept in `side_slope`, the step's factor in `rival_weight`, and the count of steps
 * without a gain in `stride`. */
#include "master/state.h"

#include "master/centre/supply.h"

#include <math.h>

static const double FIRST_FACTOR = 0.1, MOST_FACTOR = 2, LONGER = 1.1, SHORTER = 0.66;
enum { PATIENCE = 10 };

/* The newest slope's share of the mean. */
static const double MOST_SHARE = 0.2, LEAST_SHARE = 0.025;

/* Returns whether the newest slope agrees with the mean so far. */
static bool update_mean(master *m)
{
    double *mean = m->side_slope, *slope = m->scratch, both = 0, old = 0, newest = 0;
    for (int i = 0; i < m->price_count; i++) {
        slope[i] = m->quantity[i] - supply_at(&m->problem->smooth, i, m->argument[i]).quantity;
        both += slope[i] * mean[i];
        old += mean[i] * mean[i];
        newest += slope[i] * slope[i];
    }
    double shortest = (old - both) / (old - 2 * both + newest);
    double share = old == 0 ? 1 : fmin(fmax(shortest, LEAST_SHARE), MOST_SHARE);
    for (int i = 0; i < m->price_count; i++)
        mean[i] += share * (slope[i] - mean[i]);
    return both >= 0;
}

void volume_step(master *m)
{
    memory_of_run *run = &m->run;
    bool agrees = update_mean(m);
    run->stride = run->gain > 0 ? 0 : run->stride + 1;
    if (run->rival_weight == 0)
        run->rival_weight = FIRST_FACTOR;
    else if (run->gain > 0 && agrees)
        run->rival_weight = fmin(LONGER * run->rival_weight, MOST_FACTOR);
    else if (-run->gain > 0.5 * (m->settings->target - run->level) ||
             fmod(run->stride + 1, PATIENCE) == 0)
        run->rival_weight *= SHORTER;

    double squares = 0;
    for (int i = 0; i < m->price_count; i++)
        squares += m->side_slope[i] * m->side_slope[i];
    double step =
        squares > 0 ? run->rival_weight * (m->settings->target - run->level) / squares : 0;
    for (int i = 0; i < m->price_count; i++)
        m->argument[i] = m->anchor[i] + step * m->side_slope[i];
    region_clamp(m);
}
