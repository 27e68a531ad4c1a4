#include "workers/oracles/assignment/refining.h"

#include "workers/oracles/assignment/initial_loading.h"

/* A detour is worth a visit in every sweep while it can gain this many times its share of the gap.
 */
static const double WORTHWHILE = 2;

/* A group with little to do sweeps again, up to this often, while the others finish the round. */
enum { MOST_SWEEPS_PER_ROUND = 2 };

/* A step in elastic demand is assumed to leave this share of the possible gain. Where links are at
 * their capacity, it achieves less. */
static const double LEFT_BY_ADJUSTING = 0.1;

static failure *evaluate_and_find_detours(void *state, const query *m, answer *out)
{
    origin_group *g = state;
    assignment *a = g->shared;
    precise_sum cost = {0}, constant = {0};
    /* The capacities' multipliers change after the pass, by more than can be foreseen here. */
    g->demand_excess = m->threshold && a->now.classes->made ? INFINITY : 0;
    for (batch *b = g->batches; b < g->batches + g->batch_count; b++) {
        if (batch_has_trips(b)) {
            double own = group_search(a, b);
            sum_add(&cost, own);
            TRY(find_detours(&a->detour_finder, router_of(a, b), b, own, group_total_for(a, b)));
        }
        for (int lane = 0; b->trips->made && lane < b->origin_count; lane++)
            g->demand_excess +=
                elastic_excess(b->trips, router_of(a, b), lane, b->first_origin + lane);
        group_add_batch(g, b, &constant);
        ZERO(&b->sweep, 1);
        out->effort += shift_expected_effort(b);
    }
    g->next_turn = 0;
    out->value = sum_value(cost);
    return group_answer(a, constant, out);
}

/* What the detours had to gain at their last sweep, and the effort of one. */
static void measure(const origin_group *g, answer *out)
{
    for (int turn = 0; turn < g->batch_count; turn++) {
        const batch *b = &g->batches[g->turn[turn]];
        bool swept = turn < g->next_turn;
        out->excess += swept ? b->excess : INFINITY;
        out->effort += swept ? b->effort : shift_expected_effort(b);
    }
}

static failure *shift_flows(origin_group *g, const query *m)
{
    assignment *a = g->shared;
    double detours = 1, allowance = m->effort;
    for (int i = 0; i < g->batch_count; i++)
        detours += (double)g->batches[i].detours.count;
    double worthwhile =
        WORTHWHILE * m->excess * g->origins.count / a->now.classes->demand.origin_count / detours;
    int most = MOST_SWEEPS_PER_ROUND * g->batch_count;
    for (int k = 0; k < most && allowance >= 0; k++) {
        batch *b = &g->batches[g->turn[g->next_turn % g->batch_count]];
        TRY(shift_batch(b, a->routers->kernels, &a->local_prices, worthwhile, &allowance, &g->log));
        g->next_turn += b->sweep.next == 0;
    }
    return NULL;
}

static double *demand_step_of(const origin_group *g, const batch *b)
{
    const int *first = b->trips->demand.first;
    return g->demand_step[class_of(g->shared, b)] + first[b->first_origin] -
           first[g->origins.first];
}

static void adjust_demand(origin_group *g)
{
    assignment *a = g->shared;
    double gain = 0;
    for (int turn = 0; turn < g->batch_count; turn++) {
        batch *b = &g->batches[g->turn[turn]];
        if (b->trips->made)
            gain += elastic_adjust(&a->elastic, b, &a->local_prices, demand_step_of(g, b));
    }
    g->demand_excess = a->local_prices.query->threshold ? gain : LEFT_BY_ADJUSTING * gain;
    g->next_turn = 0;
}

/* A round goes to the demand or to the routes, whichever has more to gain. */
static failure *refine(void *state, const query *m, answer *out)
{
    origin_group *g = state;
    answer before = {0};
    measure(g, &before);
    g->log.count = 0;
    g->adjusted = g->demand_excess > before.excess;
    if (g->adjusted)
        adjust_demand(g);
    else
        TRY(shift_flows(g, m));
    measure(g, out);
    out->excess += g->demand_excess;
    return local_prices_close(&g->shared->local_prices, out);
}

static void settle(void *state, double share)
{
    origin_group *g = state;
    shift_back(&g->log, g->shared->routers->kernels, share);
    for (batch *b = g->batches; g->adjusted && b < g->batches + g->batch_count; b++)
        if (b->trips->made)
            elastic_take_back(&g->shared->elastic, b, demand_step_of(g, b), share);
}

static failure *recover(void *state, const query *m, double share)
{
    (void)m;
    const origin_group *g = state;
    assignment *a = g->shared;
    const analysis *shown = a->now.analysis;
    for (const batch *b = g->batches; b < g->batches + g->batch_count; b++) {
        if (shown->class_flow)
            a->routers->kernels->add_up(b->flow, a->pool.empty, a->graph->link_count, a->total);
        for (int lane = 0; lane < b->origin_count; lane++) {
            int origin = b->trips->demand.origin[b->first_origin + lane];
            bush flows = {0};
            if (analysis_follows_trips(shown))
                flows = bush_of_lane(&a->elastic.bushes, b->flow, lane, origin, true);
            TRY(group_analyse_origin(a, b, lane, &flows, share));
        }
        bool last_of_class = b + 1 == g->batches + g->batch_count || b[1].trips != b->trips;
        for (int link = 0; last_of_class && link < a->graph->link_count; link++) {
            analysis_add_flow(shown, class_of(a, b), link, a->total[link]);
            a->total[link] = 0;
        }
    }
    return NULL;
}

static failure *save_group(void *state, record *to)
{
    origin_group *g = state;
    if (g->shared->now.classes->made)
        RECORD_PUT(to, "demand_excess", &g->demand_excess, 1);
    return batches_save(g->batches, g->batch_count, g->shared->graph->link_count, to);
}

static failure *load_group(void *state, const record *from)
{
    origin_group *g = state;
    assignment *a = g->shared;
    if (a->now.classes->made)
        RECORD_GET(from, "demand_excess", &g->demand_excess, 1);
    return batches_load(g->batches, g->batch_count, &a->pool, a->graph->link_count, from);
}

const oracle REFINING = {.evaluate = evaluate_and_find_detours,
                         .enter = group_load_initial,
                         .refine = refine,
                         .settle = settle,
                         .recover = recover,
                         .save = save_group,
                         .load = load_group};
