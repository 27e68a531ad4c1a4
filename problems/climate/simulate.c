/* The world under given plans. */
#include "problems/climate/model.h"

#include <math.h>

/* The first plans lie at these shares of the way from each lower bound to the upper one.
 * Newton's method needs a start that meets the limits. */
static const double FIRST_SAVINGS = 0.25, FIRST_CONTROL = 0.6, FIRST_LIMITED_CONTROL = 0.97;

void world_simulate(climate_model *w)
{
    for (int node = 0; node < w->time.count; node++) {
        w->emissions[node] = 0;
        for (int r = 0; r < w->regions; r++) {
            size_t cell = world_cell(w, r, node);
            w->economy[cell].capital =
                node ? w->economy[world_cell(w, r, w->time.parent[node])].next_capital
                     : w->region[r].first_capital;
            economy_run(&w->economy[cell], &w->region[r], node, w->plan[cell].rate, w->time.years);
            w->emissions[node] += w->economy[cell].emissions;
        }
        atmosphere_advance(&w->air, w->emissions, node);
        for (int r = 0; r < w->regions; r++) {
            size_t cell = world_cell(w, r, node);
            economy_warm(&w->economy[cell], &w->region[r], node, w->air.temperature[node]);
            economy_run(&w->economy[cell], &w->region[r], node, w->plan[cell].rate, w->time.years);
        }
    }
}

double world_limited(const climate_model *w, limit_kind kind, int node, const double *emissions,
                     double *slopes)
{
    size_t count = (size_t)w->time.count, first = (size_t)node * count;
    double cumulative = 0;
    for (size_t k = 0; k < count; k++)
        slopes[k] = kind == WARMING         ? w->air.slopes[first + k]
                    : kind == CONCENTRATION ? w->air.to_carbon.rows[first + k] / CARBON_PER_PPM
                                            : 0;
    if (kind != BUDGET)
        return kind == WARMING ? w->air.temperature[node] : w->air.carbon[node] / CARBON_PER_PPM;
    for (int k = node; k >= 0; k = w->time.parent[k])
        cumulative += (slopes[k] = w->time.years) * emissions[k];
    return cumulative;
}

static void simulate_at(climate_model *w, double control)
{
    for (int r = 0; r < w->regions; r++)
        for (int node = 0; node < w->time.count; node++) {
            const growth_node *n = &w->region[r].nodes[node];
            for (int d = 0; d < DECISIONS; d++)
                w->plan[world_cell(w, r, node)].rate[d] =
                    n->least[d] +
                    (d == SAVINGS ? FIRST_SAVINGS : control) * (n->most[d] - n->least[d]);
        }
    world_simulate(w);
    atmosphere_run(&w->air, w->emissions);
}

static failure *check_reach(climate_model *w, int node, double *slopes)
{
    double permits = 0;
    for (limit_kind kind = 0; kind < LIMIT_KINDS; kind++) {
        double least = world_limited(w, kind, node, w->emissions, slopes);
        if (least > w->limit[kind])
            return failure_new(WALRAS_INFEASIBLE,
                               "the %s of %g cannot be kept: full abatement gives %.4g in %g",
                               LIMIT_NAMES[kind], w->limit[kind], least, world_year(w, node));
    }
    for (int r = 0; r < w->regions; r++)
        permits += w->permits[world_cell(w, r, node)];
    if (w->policy == TRADE && w->emissions[node] > permits)
        return failure_new(
            WALRAS_INFEASIBLE,
            "the permits for %g are %.4g, but full abatement leaves emissions of %.4g",
            world_year(w, node), permits, w->emissions[node]);
    return NULL;
}

failure *world_begin(climate_model *w)
{
    double *slopes = NULL;
    NEW(&w->memory, slopes, w->time.count);
    NEW(&w->memory, w->may_peak, w->time.count);
    simulate_at(w, 1);
    for (int node = 0; node < w->time.count; node++) {
        TRY(check_reach(w, node, slopes));
        w->may_peak[node] = true;
        if (node && w->emissions[node] >= 0)
            w->may_peak[w->time.parent[node]] = false;
    }
    simulate_at(w, w->limited ? FIRST_LIMITED_CONTROL : FIRST_CONTROL);
    for (size_t cell = 0; cell < world_cell(w, w->regions, 0); cell++)
        if (!(w->economy[cell].spent > 0))
            return failure_new(
                WALRAS_INFEASIBLE, "damage and abatement leave %s no output in %g",
                csv_rows_text(&w->in.regions, (int)(cell / (size_t)w->time.count), REGION_NAME),
                world_year(w, (int)(cell % (size_t)w->time.count)));
    return NULL;
}
