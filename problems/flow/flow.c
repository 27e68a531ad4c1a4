#include "problems/flow/solver.h"

#include "problems/family/result.h"
#include "problems/flow/generate.h"
#include "problems/flow/verify.h"
#include "workers/oracles/assignment/bpr.h"
#include "workers/oracles/assignment/kleinrock.h"
#include "workers/oracles/multiflow/capacities.h"

static const option_spec FLOW_OPTIONS[] = {
    {"network", OPTION_INPUT, OPTION_STEERS, "FILE", NULL,
     "a planar or grid file, any of Mnetgen's four, or a list of links"},
    {"demand", OPTION_INPUT, OPTION_STEERS, "[DEMAND]", NULL,
     "the pairs that go with a list of links"},
    {"cost", OPTION_CHOICE, OPTION_DEFINES, "linear|kleinrock|bpr", "linear",
     "linear under the capacities, or a delay that grows with flow"},
    {"demand-scale", OPTION_NUMBER, OPTION_DEFINES, "X", "1", "multiplies all demand"},
    {"no-refine", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "with a delay: plain ACCPM with a cut per commodity"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|planar|mnetgen|oboe", "auto",
     "the format of the inputs"},
    ROUTING_OPTIONS,
    {0}};

static failure *read_and_pack(job *j, void *problem, record *message)
{
    TRY(flow_read(j, problem));
    return j->comm->size > 1 ? multiflow_pack(problem, message) : NULL;
}

static failure *list_links_and_pairs(flow_state *t)
{
    const multiflow *f = &t->problem;
    for (int a = 0; a < multiflow_link_count(f); a++)
        if (flow_link_capacity(f, a) > 0)
            APPEND(t->open_link, a);
    double volume = 0;
    for (int k = 0, from = 0, to = 0; k < f->commodity_count; k++)
        if (flow_pair(f, k, &from, &to, &volume))
            APPEND(t->pair_commodity, k);
    return NULL;
}

static failure *put_network(job *j, void *state)
{
    (void)j;
    flow_state *t = state;
    int count = (int)t->open_link.count, *tail = NULL, *head = NULL;
    NEW(&t->memory, tail, count);
    NEW(&t->memory, head, count);
    for (int a = 0; a < count; a++) {
        tail[a] = t->problem.tail.at[t->open_link.at[a]];
        head[a] = t->problem.head.at[t->open_link.at[a]];
    }
    TRY(graph_create(&t->routing.graph, &t->memory, t->problem.node_count, count, tail, head,
                     NULL));
    return routing_put_network(&t->routing, t->problem.node_count, count, tail, head);
}

static failure *put_pairs(job *j, void *state)
{
    (void)j;
    flow_state *t = state;
    int count = (int)t->pair_commodity.count, *from = NULL, *to = NULL;
    double *volume = NULL;
    bool *connected = NULL;
    NEW(&t->memory, from, count);
    NEW(&t->memory, to, count);
    NEW(&t->memory, volume, count);
    NEW(&t->memory, connected, count);
    for (int p = 0; p < count; p++)
        flow_pair(&t->problem, t->pair_commodity.at[p], &from[p], &to[p], &volume[p]);
    TRY(demand_check_paths(&t->routing.graph, count, from, to, connected));
    for (int p = 0; p < count; p++)
        if (!connected[p]) {
            t->routable_share = 0;
            return failure_new(
                WALRAS_INFEASIBLE,
                "no path leads from node %d to node %d, for the %.10g units of commodity %d",
                multiflow_node_number(&t->problem, from[p]),
                multiflow_node_number(&t->problem, to[p]), volume[p], t->pair_commodity.at[p] + 1);
        }
    return routing_put_pairs(&t->routing, count, from, to, volume);
}

/* No flow within the capacities costs more than all links full: a bound above that proves that
 * there is no such flow. */
static failure *impose_capacities(flow_state *t, decomposition *d)
{
    const multiflow *f = &t->problem;
    double sent = 0, costs = 0;
    for (size_t i = 0; i < f->supplies.count; i++)
        sent += fabs(f->supplies.at[i].amount) *
                (f->supplies.at[i].commodity < 0 ? f->commodity_count : 1);
    t->most_value = 1;
    for (size_t i = 0; i < f->offers.count; i++) {
        const offer *o = &f->offers.at[i];
        costs += fabs(o->cost);
        t->most_value += fabs(o->cost) * (t->pairs ? fmin(sent, multiflow_room(f, o)) : sent);
    }
    d->most_value = &t->most_value;
    d->typical_price = costs > 0 ? costs / (double)f->offers.count : 1;
    return capacities_impose(d, &t->memory, t->capacity);
}

static failure *delay_of(flow_state *t, smooth_term *delay)
{
    int count = t->routing.graph.link_count;
    if (t->cost == COST_BPR) {
        bpr *links = NULL;
        NEW(&t->memory, links, count);
        for (int a = 0; a < count; a++)
            links[a] = bpr_make(t->unit_cost[a], FLOW_BPR_B * t->unit_cost[a], t->capacity[a],
                                FLOW_BPR_POWER);
        *delay = (smooth_term){SMOOTH_OF_QUANTITY, bpr_at, .context = links};
        t->most_value = INFINITY;
        return NULL;
    }
    double *knee = NULL;
    NEW(&t->memory, knee, count);
    for (int a = 0; a < count; a++) {
        knee[a] = KLEINROCK_TRUE_UP_TO * t->capacity[a];
        t->most_value += kleinrock_at(t->capacity, a, knee[a]).value;
    }
    *delay = (smooth_term){SMOOTH_OF_QUANTITY, kleinrock_at, t->capacity, .true_up_to = knee};
    return NULL;
}

static failure *refine_by_origin(flow_state *t, smooth_term delay, decomposition *d)
{
    const routing *r = &t->routing;
    t->trips.demand = r->demand;
    TRY(analysis_create(&t->analysis, &r->graph, (analysis_request){.routes = &t->routes}));
    TRY(assignment_create(&t->assignment, &r->graph, &r->demand, 1, r->method));
    assignment_pose(&t->assignment,
                    (assignment_case){&t->trips, delay, .refine = true, .analysis = &t->analysis},
                    d);
    return NULL;
}

static failure *decompose_pairs(const job *j, flow_state *t, decomposition *d)
{
    const routing *r = &t->routing;
    int count = r->graph.link_count;
    double *nothing = NULL;
    NEW(&t->memory, t->unit_cost, count);
    NEW(&t->memory, t->capacity, count);
    NEW(&t->memory, nothing, count);
    for (int a = 0; a < count; a++) {
        t->unit_cost[a] = t->problem.offers.at[flow_link_of_price(t, a)].cost;
        t->capacity[a] = flow_link_capacity(&t->problem, flow_link_of_price(t, a));
    }
    if (t->cost == COST_LINEAR) {
        TRY(pair_flows_create(&t->pair_flows, &r->graph, &r->demand, t->unit_cost, r->method,
                              &t->routes, d));
        return impose_capacities(t, d);
    }
    smooth_term delay = {0};
    TRY(delay_of(t, &delay));
    if (!job_refines(j))
        TRY(pair_flows_create(&t->pair_flows, &r->graph, &r->demand, nothing, r->method, &t->routes,
                              d));
    else
        TRY(refine_by_origin(t, delay, d));
    d->smooth = delay;
    d->most_value = &t->most_value;
    return NULL;
}

/* The smooth term's argument in an earlier result: prices of capacities, or else flows. */
static failure *read_start(const job *j, flow_state *t, stored_result *earlier, double *start,
                           int count)
{
    const multiflow *f = &t->problem;
    const double *stored = NULL;
    TRY(result_open(earlier, options_text(&j->options, "warm-start"), NULL));
    const char *name = t->cost == COST_LINEAR ? "resource_price" : "flow";
    stored = record_view(&earlier->solution, name, FIELD_DOUBLE,
                         t->cost == COST_LINEAR ? f->capacity.count : f->tail.count);
    if (!stored)
        return failure_new(WALRAS_BAD_INPUT, "--warm-start %s is the result of another network",
                           earlier->folder);
    for (int i = 0; i < count; i++) {
        int at = t->pairs ? flow_link_of_price(t, i) : i;
        at = t->pairs && t->cost == COST_LINEAR ? f->offers.at[at].resource : at;
        start[i] = at == NO_RESOURCE ? 0 : stored[at];
    }
    return NULL;
}

static failure *start_warm(const job *j, flow_state *t, decomposition *d)
{
    if (!comm_any(j->comm, options_given(&j->options, "warm-start")))
        return NULL;
    double *start = arena_take(&t->memory, (size_t)d->price_count, sizeof *start);
    stored_result earlier = {0};
    failure *failed = start ? NULL : failure_no_memory();
    if (!failed && j->comm->rank == 0)
        failed = read_start(j, t, &earlier, start, d->price_count);
    result_close(&earlier);
    d->start = start;
    return comm_agree(j->comm, failed);
}

static failure *decompose(const job *j, flow_state *t, decomposition *d)
{
    TRY(routes_create(&t->routes, t->problem.commodity_count, t->problem.node_count));
    if (t->pairs)
        return decompose_pairs(j, t, d);
    t->capacity = t->problem.capacity.at;
    TRY(network_flows_create(&t->network_flows, &t->problem, false, &t->routes, d));
    return impose_capacities(t, d);
}

static void warn_of_unused_options(const job *j, const flow_state *t)
{
    if (t->cost == COST_LINEAR)
        job_warn_unused(j, "no-refine", "linear costs are never refined");
    else
        job_warn_of_refinement(j);
    if (!t->pairs)
        job_warn_unused(j, "paths|kernel",
                        "these commodities are routed as flows, not on shortest paths");
}

static failure *load(job *j, void *state, decomposition *d)
{
    flow_state *t = state;
    record message = {0};
    t->cost = flow_cost_of(j);
    t->routable_share = NAN;
    failure *failed = job_read_for_all(j, read_and_pack, &t->problem, &message);
    failed = failed || j->comm->rank == 0 ? failed : multiflow_unpack(&t->problem, &message);
    record_free(&message);
    TRY(comm_agree(j->comm, failed));
    t->pairs = flow_is_pairs(&t->problem);
    if (t->pairs) {
        TRY(comm_agree(j->comm, list_links_and_pairs(t)));
        TRY(routing_share(&t->routing, j, put_network, put_pairs, t));
    }
    TRY(comm_agree(j->comm, decompose(j, t, d)));
    warn_of_unused_options(j, t);
    return start_warm(j, t, d);
}

static failure *conclude(const job *j, void *state, const settings *s, outcome *result,
                         failure *verdict)
{
    /* The prices rise without limit exactly when the flow does not fit. Of the other failures, only
     * a commodity's negative cycle is unbounded too, and that comes before any bound. */
    bool overflows =
        verdict && verdict->status == WALRAS_UNBOUNDED &&
        comm_any(j->comm, result->last.lower_bound > ((flow_state *)state)->most_value);
    if (overflows || (verdict && verdict->status == WALRAS_INFEASIBLE)) {
        failure_free(verdict);
        return flow_explain_shortfall(j, state, s);
    }
    return verdict || !result->solved ? verdict : flow_collect_solution(j, state, result);
}

static void release(void *state)
{
    flow_state *t = state;
    pair_flows_free(&t->pair_flows);
    assignment_free(&t->assignment);
    arena_free(&t->analysis.memory);
    network_flows_free(&t->network_flows);
    routes_free(&t->routes);
    routes_free(&t->solution);
    routing_free(&t->routing);
    multiflow_free(&t->problem);
    free(t->open_link.at);
    free(t->pair_commodity.at);
    free(t->bottlenecks.at);
    arena_free(&t->memory);
}

static void summarise(const void *state, const outcome *result, json_t *summary)
{
    const flow_state *t = state;
    if (result->solved)
        json_object_set_new(summary, "paths", json_integer((json_int_t)t->solution.routes.count));
    if (isnan(t->routable_share))
        return;
    summary_set(summary, "routable_share", t->routable_share);
    json_t *links = json_array();
    for (size_t i = 0; i < t->bottlenecks.count; i++) {
        const bottleneck *b = &t->bottlenecks.at[i];
        json_t *entry =
            json_pack("{sisisisfsf}", "link", b->link + 1, "from",
                      multiflow_node_number(&t->problem, t->problem.tail.at[b->link]), "to",
                      multiflow_node_number(&t->problem, t->problem.head.at[b->link]), "capacity",
                      b->capacity, "price", b->price);
        if (b->commodity != EVERY_COMMODITY)
            json_object_set_new(entry, "commodity", json_integer(b->commodity + 1));
        json_array_append_new(links, entry);
    }
    json_object_set_new(summary, "saturated_links", links);
}

const family FLOW = {.name = "flow",
                     .purpose = "multicommodity flow, under capacities or with delays",
                     .options = FLOW_OPTIONS,
                     .state_size = sizeof(flow_state),
                     .load = load,
                     .conclude = conclude,
                     .release = release,
                     .summarise = summarise,
                     .write = flow_write,
                     .verify = flow_verify,
                     .generator_options = FLOW_GENERATOR_OPTIONS,
                     .generate = flow_generate};
