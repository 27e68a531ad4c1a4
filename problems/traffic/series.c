#include "problems/traffic/series.h"

#include "common/base/clock.h"
#include "problems/traffic/link_delay.h"

static failure *build_scenario(scenario *s, job *j, const series_inputs *given)
{
    const options *o = &j->options;
    scenario_free(s);
    *s = (scenario){.asked = traffic_settings_of(j)};
    TRY(study_check_options(j));
    TRY(plan_create_for(&s->plan, o, given->classes, given->class_count));
    TRY(network_from_arrays(&s->network, &given->roads));
    TRY(road_links_choose_delays(&s->network, o));
    for (int zone = 0; zone < given->zone_count; zone++)
        s->network.nodes.at[given->zone_node[zone]].closed = options_is(o, "through-zones", "no");
    return layout_create(&s->layout, &s->network, options_is(o, "u-turns", "allow"));
}

static void drop_routing(traffic_series *s)
{
    traffic_study *t = &s->study;
    assignment_free(&t->assignment);
    routing_free(&t->routing);
    zone_trips_free(&s->trips);
    arena_free(&s->memory);
    t->assignment = (assignment){0};
    t->routing = (routing){0};
    s->skimmer = (skimmer){0};
    s->made_for.class_count = s->groups = 0;
}

static failure *make_assignment(traffic_series *s, const series_inputs *given)
{
    traffic_study *t = &s->study;
    const routing *r = &t->routing;
    const int *number = NULL;
    RECORD_VIEW(&s->order, "node_order", number, r->graph.node_count);
    TRY(zone_trips_create(&s->trips, &t->scenario.layout, &r->graph, number, given->zone_node,
                          given->zone_count));
    return assignment_create(&t->assignment, &r->graph, &s->trips.origins, given->class_count,
                             r->method);
}

static failure *make_routing(traffic_series *s, job *j, const series_inputs *given)
{
    traffic_study *t = &s->study;
    routing_options paths = routing_options_of(j);
    bool through_zones = !options_is(&j->options, "through-zones", "no");
    bool u_turns = options_is(&j->options, "u-turns", "allow");
    bool same_graph = s->made_for.through_zones == through_zones && s->made_for.u_turns == u_turns;
    /* Skims need no other rank, so one that is on its own can use what the ranks have made. */
    bool same_ranks = j->comm->size == 1 || s->made_for.ranks == j->comm->size;
    bool same = same_graph && same_ranks && s->made_for.class_count == given->class_count &&
                s->made_for.method.dijkstra == paths.dijkstra &&
                s->made_for.method.kernels == lanes_kernels(paths.kernel);
    if (!comm_any(j->comm, !same))
        return NULL;
    drop_routing(s);
    s->order.count = same_graph ? s->order.count : 0;
    s->made_for.through_zones = through_zones;
    s->made_for.u_turns = u_turns;
    paths.saved = &s->order;
    failure *failed =
        routing_share(&t->routing, j->comm, paths, study_put_network, study_put_pairs, t);
    s->order.count = failed ? 0 : s->order.count;
    TRY(comm_agree(j->comm, failed ? failed : make_assignment(s, given)));
    s->made_for.class_count = given->class_count;
    s->made_for.ranks = j->comm->size;
    s->made_for.method = t->routing.method;
    return NULL;
}

failure *series_update(traffic_series *s, job *j, const series_inputs *given)
{
    traffic_study *t = &s->study;
    TRY(comm_agree(j->comm, build_scenario(&t->scenario, j, given)));
    t->asked = t->scenario.asked;
    t->class_count = given->class_count;
    t->scheme_count = 1;
    t->first_pair = t->scenario.first_pair;
    t->results = &s->results;
    return make_routing(s, j, given);
}

failure *series_take_trips(traffic_series *s, const double *const *matrices)
{
    traffic_study *t = &s->study;
    const comm *all = t->asked.comm;
    TRY(comm_agree(all, all->rank == 0
                            ? zone_trips_pack(&s->trips, &t->scenario, &t->routing.graph, matrices)
                            : NULL));
    TRY(comm_agree(all, comm_broadcast(all, 0, &s->trips.pairs)));
    return comm_agree(all, zone_trips_unpack(&s->trips, &t->scenario, &t->routing.demand));
}

/* The origins are dealt to the groups by their first trips, and then stay where their flows are. */
static void prepare_groups(traffic_series *s, int groups)
{
    traffic_study *t = &s->study;
    assignment *a = &t->assignment;
    const comm *all = t->asked.comm;
    if (comm_any(all, groups != s->groups || all->size != s->ranks || all->rank != s->rank))
        assignment_end_series(a);
    s->groups = groups;
    s->ranks = all->size;
    s->rank = all->rank;
    if (!comm_any(all, a->carried) && t->first_pair[t->class_count])
        demand_expected_work(&t->routing.demand, a->work);
}

static failure *keep_flows(traffic_series *s, const double *flow, const double *queue, size_t links)
{
    s->last.count = 0;
    if (flow)
        RECORD_PUT(&s->last, "flow", flow, links);
    if (queue)
        RECORD_PUT(&s->last, "queue", queue, links);
    return NULL;
}

/* A case starts from the study's results. The arcs beyond the links cost the same at any flow. */
static failure *put_start(traffic_series *s)
{
    size_t arcs = (size_t)layout_arc_count(&s->study.scenario.layout);
    s->results.count = 0;
    for (const field *f = record_next(&s->last, NULL); f; f = record_next(&s->last, f)) {
        double *by_arc = NULL;
        RECORD_ADD(&s->results, f->name, by_arc, arcs);
        ZERO(by_arc, arcs);
        RECORD_GET(&s->last, f->name, by_arc, f->count);
    }
    return NULL;
}

/* On rank 0. */
static failure *conclude(traffic_series *s, const outcome *result, double seconds, record *found)
{
    traffic_study *t = &s->study;
    size_t arcs = record_count(found, "flow");
    TRY(results_put_figures(found, result, seconds));
    record_free(&s->results);
    s->results = *found;
    *found = (record){0};
    json_decref(t->summary);
    t->summary = NULL;
    TRY(study_summarise(t));
    return keep_flows(s, record_view(&s->results, "flow", FIELD_DOUBLE, arcs),
                      record_view(&s->results, "queue", FIELD_DOUBLE, arcs),
                      (size_t)road_link_count(&t->scenario.network));
}

static failure *solve_into(traffic_series *s, const settings *given, outcome *result, record *found)
{
    traffic_study *t = &s->study;
    const comm *all = t->asked.comm;
    double start = clock_seconds();
    TRY(comm_agree(all, put_start(s)));
    prepare_groups(s, given->groups);
    TRY(solve_case(t, (run_spec){.in_series = true}, given, result, found));
    if (!result->solved)
        return NULL;
    double seconds = clock_seconds() - start;
    TRY(comm_agree(all, all->rank == 0 ? conclude(s, result, seconds, found) : NULL));
    return comm_agree(all, comm_broadcast(all, 0, &s->last));
}

failure *series_solve(traffic_series *s, const settings *given, outcome *result)
{
    traffic_study *t = &s->study;
    record found = {0};
    failure *failed = solve_into(s, given, result, &found);
    instance_free(&t->base);
    t->base = (case_instance){0};
    arena_free(&t->memory);
    record_free(&found);
    if (failed || !result->solved)
        assignment_end_series(&t->assignment);
    return failed;
}

failure *series_restart(traffic_series *s, const double *flow, const double *queue, size_t links)
{
    assignment_end_series(&s->study.assignment);
    s->groups = 0; /* the other ranks must drop their flows too */
    return keep_flows(s, flow, queue, links);
}

void series_forget_network(traffic_series *s)
{
    drop_routing(s);
    s->order.count = 0;
}

static failure *make_skimmer(traffic_series *s)
{
    const zone_trips *z = &s->trips;
    skimmer made;
    TRY(skimmer_create(&made, &s->memory, s->study.assignment.routers, z->count));
    COPY(made.start, z->start, z->count);
    COPY(made.end, z->end, z->count);
    s->skimmer = made;
    return NULL;
}

static failure *skim_at(traffic_series *s, case_view *v, int class, double *const matrices[SKIMS])
{
    const zone_trips *z = &s->trips;
    size_t links = (size_t)road_link_count(&s->study.scenario.network);
    TRY(case_create(&v->costs, &s->study.scenario, 0));
    v->flow = record_view(&s->last, "flow", FIELD_DOUBLE, links);
    v->queue = record_view(&s->last, "queue", FIELD_DOUBLE, links);
    TRY(case_view_find_times(v));
    TRY(skimmer_choose_class(&s->skimmer, v, class));
    for (int first = 0; first < z->count; first += LANES) {
        int count = z->count - first < LANES ? z->count - first : LANES;
        const int *rows = z->origins.given_pair + first;
        skimmer_search(&s->skimmer, rows, count);
        for (int lane = 0; lane < count; lane++) {
            double *cells[SKIMS];
            for (int i = 0; i < SKIMS; i++)
                cells[i] = matrices[i] ? matrices[i] + (size_t)rows[lane] * (size_t)z->count : NULL;
            skimmer_read_row(&s->skimmer, lane, rows[lane], cells);
        }
    }
    return NULL;
}

failure *series_skim(traffic_series *s, int class, double *const matrices[SKIMS])
{
    case_view v = {0};
    if (!s->skimmer.router)
        TRY(make_skimmer(s));
    failure *failed = skim_at(s, &v, class, matrices);
    arena_free(&v.costs.memory);
    return failed;
}

void series_free(traffic_series *s)
{
    drop_routing(s);
    study_free(&s->study);
    record_free(&s->order);
    record_free(&s->results);
    record_free(&s->last);
    *s = (traffic_series){0};
}
