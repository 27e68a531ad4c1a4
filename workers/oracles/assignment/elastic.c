#include "workers/oracles/assignment/elastic.h"

#include "common/base/sum.h"

/* One step leaves a pair at least KEPT_BY_STEP of its trips, and never less than FEWEST of its
 * greatest demand. Some flow must remain to show which way its trips would go. */
static const double KEPT_BY_STEP = 0.1, FEWEST = 1e-12;

typedef struct demand_curve {
    double most, cost_scale; /* the scale is 0 for a fixed demand */
} demand_curve;

static demand_curve curve_of(const trip_class *c, int p, double growth)
{
    double reference = c->reference_cost[c->demand.given_pair[p]];
    if (reference == 0 || isinf(reference))
        return (demand_curve){c->demand.volume[p], 0};
    return (demand_curve){c->demand.volume[p] * growth, reference / c->elasticity};
}

static double wanted_at(demand_curve d, double cost)
{
    return d.cost_scale > 0 ? d.most * exp(-cost / d.cost_scale) : d.most;
}

/* The cost at which so many trips are wanted. */
static double worth_at(demand_curve d, double trips)
{
    return d.cost_scale * log(d.most / trips);
}

static double forgone_at(demand_curve d, double trips)
{
    double z = log(d.most / trips);
    return d.cost_scale * trips * (expm1(z) - z);
}

static double least_at(demand_curve d, double cost)
{
    return d.cost_scale > 0 ? -d.cost_scale * d.most * expm1(-cost / d.cost_scale) : d.most * cost;
}

static double distance_of(const trip_class *c, const router *r, int lane, int p)
{
    return r->distance[c->demand.destination[p]].at[lane];
}

double elastic_least_cost(const trip_class *c, const router *r, int lane, int o)
{
    precise_sum cost = {0};
    double growth = exp(c->elasticity);
    for (int p = c->demand.first[o]; p < c->demand.first[o + 1]; p++)
        sum_add(&cost, least_at(curve_of(c, p, growth), distance_of(c, r, lane, p)));
    return sum_value(cost);
}

void elastic_respond(const trip_class *c, const router *r, int lane, int o)
{
    double growth = exp(c->elasticity);
    for (int p = c->demand.first[o]; p < c->demand.first[o + 1]; p++)
        c->made[p] = fmax(wanted_at(curve_of(c, p, growth), distance_of(c, r, lane, p)),
                          KEPT_BY_STEP * c->demand.volume[p]);
}

double elastic_excess(const trip_class *c, const router *r, int lane, int o)
{
    double growth = exp(c->elasticity), excess = 0;
    for (int p = c->demand.first[o]; p < c->demand.first[o + 1]; p++) {
        demand_curve d = curve_of(c, p, growth);
        double cost = distance_of(c, r, lane, p);
        excess += c->made[p] * cost + forgone_at(d, c->made[p]) - least_at(d, cost);
    }
    return excess;
}

double elastic_forgone(const trip_class *c, int o)
{
    precise_sum cost = {0};
    double growth = exp(c->elasticity);
    for (int p = c->demand.first[o]; p < c->demand.first[o + 1]; p++)
        sum_add(&cost, forgone_at(curve_of(c, p, growth), c->made[p]));
    return sum_value(cost);
}

failure *elastic_step_create(elastic_step *e, arena *owner, const graph *g)
{
    NEW(owner, e->inflow, g->node_count);
    NEW(owner, e->paid, g->node_count);
    NEW(owner, e->arriving, g->node_count);
    NEW(owner, e->change, g->link_count);
    return bush_maker_create(&e->bushes, owner, g);
}

/* Leaves in `paid` the mean cost of reaching each node, times its inflow. */
static void find_mean_costs(elastic_step *e, const bush *b, const trip_class *c,
                            const local_prices *prices)
{
    const graph *g = e->bushes.graph;
    for (const link_load *l = b->loads; l < b->loads + b->count; l++) {
        int v = g->tail[l->link];
        double before = v == b->origin ? 0 : e->paid[v] / e->inflow[v];
        e->paid[g->head[l->link]] +=
            l->volume * (before + prices->links[l->link].price + surcharge_on(c, &l->link, 1));
    }
}

/* Carries the pairs' steps back to the origin. Returns the share of them that the flows allow. */
static double spread_back(elastic_step *e, const bush *b, const demand *d, int o,
                          const double *step)
{
    const graph *g = e->bushes.graph;
    double allowed = 1;
    for (int p = d->first[o]; p < d->first[o + 1]; p++)
        e->arriving[d->destination[p]] += step[p - d->first[o]];
    for (int i = b->count - 1; i >= 0; i--) {
        int link = b->loads[i].link;
        double growth = e->arriving[g->head[link]] / e->inflow[g->head[link]];
        e->arriving[g->tail[link]] += e->change[i] = growth * b->loads[i].volume;
        allowed = growth < KEPT_BY_STEP - 1 ? fmin(allowed, (KEPT_BY_STEP - 1) / growth) : allowed;
    }
    bush_clear(b, g, e->arriving);
    return allowed;
}

/* The slope of the cost along the step, at its start and its end. */
typedef struct descent {
    double start, end;
    double imbalance; /* the trips times the distance between their cost and their worth */
} descent;

static descent aim(const elastic_step *e, const trip_class *c, int o, double *step)
{
    descent slope = {0};
    double growth = exp(c->elasticity);
    for (int p = c->demand.first[o]; p < c->demand.first[o + 1]; p++, step++) {
        demand_curve d = curve_of(c, p, growth);
        int v = c->demand.destination[p];
        *step = 0;
        if (d.cost_scale == 0 || e->inflow[v] == 0)
            continue;
        double cost = e->paid[v] / e->inflow[v], wanted = wanted_at(d, cost);
        double target = fmax(wanted, fmax(KEPT_BY_STEP * c->made[p], FEWEST * d.most));
        *step = target - c->made[p];
        double loss = cost - worth_at(d, c->made[p]);
        slope.start += *step * loss;
        slope.imbalance += c->made[p] * fabs(loss);
        slope.end += target == wanted ? 0 : *step * (cost - worth_at(d, target));
    }
    return slope;
}

static double rise_of_prices(const elastic_step *e, const bush *b, const local_prices *prices,
                             double share)
{
    double rise = 0;
    for (int i = 0; i < b->count; i++)
        rise += e->change[i] * local_prices_rise(prices, b->loads[i].link, share * e->change[i]);
    return rise;
}

/* Shortens the step until the cost still falls at its end, or nearly. */
static double step_length(const elastic_step *e, const bush *b, const local_prices *prices,
                          descent slope, double share)
{
    enum { MOST_TRIALS = 8 };
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double there =
            slope.start + share * (slope.end - slope.start) + rise_of_prices(e, b, prices, share);
        if (there <= -0.1 * slope.start)
            break;
        share *= fmax(0.1, slope.start / (slope.start - there));
    }
    return share;
}

/* Returns what the change in trips is worth, by the midpoint rule. Near the optimum, a difference
 * of two totals would be all rounding. */
static double worth_of_step(const trip_class *c, int o, const double *step, double share)
{
    double growth = exp(c->elasticity), worth = 0;
    for (int p = c->demand.first[o]; p < c->demand.first[o + 1]; p++, step++)
        worth += share * *step * worth_at(curve_of(c, p, growth), c->made[p] + share * *step / 2);
    return worth;
}

static void apply(const elastic_step *e, batch *b, int lane, const bush *flows, double *step,
                  double share)
{
    const demand *d = &b->trips->demand;
    int o = b->first_origin + lane;
    for (int i = 0; i < flows->count; i++)
        b->flow[flows->loads[i].link]->at[lane] =
            fmax(0, flows->loads[i].volume + share * e->change[i]);
    for (int p = d->first[o]; p < d->first[o + 1]; p++)
        b->trips->made[p] += step[p - d->first[o]] *= share;
}

double elastic_adjust(elastic_step *e, batch *b, local_prices *prices, double *step)
{
    const graph *g = e->bushes.graph;
    const trip_class *c = b->trips;
    double gain = 0;
    for (int lane = 0, o = b->first_origin; lane < b->origin_count; lane++, o++) {
        bush flows = bush_of_lane(&e->bushes, b->flow, lane, c->demand.origin[o], false);
        bush_inflow(&flows, g, e->inflow);
        find_mean_costs(e, &flows, c, prices);
        descent slope = aim(e, c, o, step);
        double share = spread_back(e, &flows, &c->demand, o, step);
        share = slope.start < 0 ? step_length(e, &flows, prices, slope, share) : 0;

        prices->constant -= worth_of_step(c, o, step, share);
        apply(e, b, lane, &flows, step, share);

        for (int i = 0; i < flows.count; i++) {
            local_prices_move(prices, flows.loads[i].link, share * e->change[i]);
            prices->constant += share * e->change[i] * surcharge_on(c, &flows.loads[i].link, 1);
        }
        /* The capacities' multipliers depend on the flows to first order, and so must the measure
         * of what is left to gain. */
        gain += prices->query->threshold ? slope.imbalance : -slope.start / 2;
        bush_clear(&flows, g, e->inflow);
        bush_clear(&flows, g, e->paid);
        step += c->demand.first[o + 1] - c->demand.first[o];
    }
    return gain;
}

/* A step leaves the proportions at each node as they were, so the same ones lead back. */
void elastic_take_back(elastic_step *e, batch *b, double *step, double share)
{
    const demand *d = &b->trips->demand;
    for (int lane = 0, o = b->first_origin; lane < b->origin_count; lane++, o++) {
        bush flows = bush_of_lane(&e->bushes, b->flow, lane, d->origin[o], false);
        bush_inflow(&flows, e->bushes.graph, e->inflow);
        spread_back(e, &flows, d, o, step);
        apply(e, b, lane, &flows, step, share - 1);
        bush_clear(&flows, e->bushes.graph, e->inflow);
        step += d->first[o + 1] - d->first[o];
    }
}
