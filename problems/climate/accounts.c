/* The result is a simulation of the last plans, so it obeys the model's equations exactly. */
#include "problems/climate/accounts.h"

#include "common/base/sum.h"

#include <math.h>

static void gather_plans(markets *m, const comm *t)
{
    climate_model *w = m->world;
    size_t cells = world_cell(w, w->regions, 0);
    for (int r = 0; r < w->regions; r++)
        if (!m->answered[r]) {
            ZERO(w->plan + world_cell(w, r, 0), w->time.count);
            ZERO(m->own_price + world_cell(w, r, 0), w->time.count);
        }
    comm_sum(t, (double *)w->plan, cells * sizeof *w->plan / sizeof(double));
    comm_sum(t, m->own_price, cells);
}

static void settle_region(accounts *a, const markets *m, int r, const double *price)
{
    const climate_model *w = m->world;
    size_t first = world_cell(w, r, 0);
    const double *carbon = m->goods > m->carbon ? price + m->carbon : m->own_price + first;
    const economy *e = w->economy + first;
    double *consumption = a->consumption + first, wealth = 0;
    for (int k = 0; k < w->time.count; k++) {
        consumption[k] = e[k].spent;
        wealth += m->goods_price[k] * e[k].spent +
                  carbon[k] * (w->permits[first + (size_t)k] - e[k].emissions);
    }
    if (w->policy == TRADE)
        a->negishi[r] = markets_demand(m, r, wealth, consumption);
    for (int k = 0; k < w->time.count; k++) {
        double marginal = 0,
               utility = utility_of(consumption[k], w->region[r].elasticity, &marginal);
        double worth =
            w->policy == TRADE ? m->goods_price[k] : marginal * w->region[r].nodes[k].utility;
        a->welfare += w->weighted[first + (size_t)k] * utility;
        a->carbon_price[first + (size_t)k] = 1000 * carbon[k] / worth;
    }
}

static failure *allocate(accounts *a, const climate_model *w)
{
    NEW(&a->memory, a->consumption, world_cell(w, w->regions, 0));
    NEW(&a->memory, a->carbon_price, world_cell(w, w->regions, 0));
    NEW(&a->memory, a->negishi, w->regions);
    return NULL;
}

failure *accounts_compute(accounts *a, markets *m, const comm *t, const double *price)
{
    climate_model *w = m->world;
    TRY(comm_agree(t, allocate(a, w)));
    gather_plans(m, t);
    markets_set_prices(m, price);
    world_simulate(w);
    a->welfare = w->welfare_constant;
    for (int r = 0; r < w->regions; r++)
        settle_region(a, m, r, price);
    double weights = sum_of(a->negishi, w->regions);
    for (int r = 0; w->policy == TRADE && r < w->regions; r++)
        a->negishi[r] /= weights;
    return NULL;
}
