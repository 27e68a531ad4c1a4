#include "workers/oracles/assignment/group.h"

double group_search(assignment *a, const batch *b)
{
    router *r = router_of(a, b);
    const trip_class *c = b->trips;
    precise_sum cost = {0};
    router_search(r, c->demand.origin + b->first_origin, b->origin_count);
    for (int lane = 0, o = b->first_origin; lane < b->origin_count; lane++, o++)
        sum_add(&cost, c->made ? elastic_least_cost(c, r, lane, o)
                               : loader_least_cost(r, lane, &c->demand, o));
    return sum_value(cost);
}

void group_load(assignment *a, const batch *b, int count[LANES])
{
    router *r = router_of(a, b);
    demand made = b->trips->demand;
    made.volume = b->trips->made ? b->trips->made : made.volume;
    router_grow_trees(r);
    for (int lane = 0, o = b->first_origin; lane < b->origin_count; lane++, o++) {
        if (b->trips->made)
            elastic_respond(b->trips, r, lane, o);
        count[lane] = loader_load(&a->loader, r, lane, &made, o, loads_of(a, lane));
    }
}

double *group_total_for(assignment *a, const batch *b)
{
    return b->trips->surcharge ? a->class_total : a->total;
}

void group_add_batch(const origin_group *g, const batch *b, precise_sum *constant)
{
    assignment *a = g->shared;
    const trip_class *c = b->trips;
    for (int lane = 0; c->made && lane < b->origin_count; lane++)
        sum_add(constant, elastic_forgone(c, b->first_origin + lane));
    bool last_of_class = b + 1 == g->batches + g->batch_count || b[1].trips != c;
    for (int link = 0; last_of_class && c->surcharge && link < a->graph->link_count; link++)
        if (a->class_total[link] != 0) {
            sum_add(constant, a->class_total[link] * c->surcharge[link]);
            a->total[link] += a->class_total[link];
            a->class_total[link] = 0;
        }
}

failure *group_answer(assignment *a, precise_sum constant, answer *out)
{
    int count = a->graph->link_count;
    cut shape = {.group = out->group, .constant = sum_value(constant)};
    TRY(cuts_add_dense(out->cuts, shape, a->total, count));
    ZERO(a->total, count);
    return NULL;
}

failure *group_analyse_origin(assignment *a, const batch *b, int lane, const bush *flows,
                              double share)
{
    analysis *shown = a->now.analysis;
    const demand *d = &b->trips->demand;
    int first = d->first[b->first_origin + lane], end = d->first[b->first_origin + lane + 1];
    const double *made = trips_made(b->trips);
    for (int p = first; shown->made && p < end; p++)
        shown->made[d->given_pair[p]] += share * made[p];
    if (!analysis_follows_trips(shown))
        return NULL;
    return analysis_add_bush(shown, flows,
                             &(bush_trips){class_of(a, b), d, first, end, made + first, share});
}
