#include "problems/traffic/traffic.h"

#include "common/files.h"
#include "common/number.h"
#include "common/sum.h"
#include "problems/result.h"
#include "problems/routing.h"
#include "problems/traffic/scenario.h"
#include "workers/assignment/assignment.h"
#include "workers/assignment/bpr.h"

static const option_spec TRAFFIC_OPTIONS[] = {
    {"network", OPTION_INPUT, OPTION_STEERS, "NET", NULL, "the network, as TNTP, plain or gzipped"},
    {"trips", OPTION_INPUT, OPTION_STEERS, "TRIPS", NULL, "the trip table, likewise"},
    {"toll-factor", OPTION_NUMBER, OPTION_DEFINES, "X", NULL,
     "cost of a unit of toll (default: as in the network's header, or 0)"},
    {"distance-factor", OPTION_NUMBER, OPTION_DEFINES, "X", NULL,
     "cost of a unit of length (default: as in the network's header, or 0)"},
    {"demand-scale", OPTION_NUMBER, OPTION_DEFINES, "X", "1", "multiplies all trips"},
    {"objective", OPTION_CHOICE, OPTION_DEFINES, "user|system", "user",
     "user equilibrium, or the least total cost"},
    {"cost", OPTION_CHOICE, OPTION_DEFINES, "bpr", "bpr", "the links' delay function"},
    {"unreachable", OPTION_CHOICE, OPTION_DEFINES, "error|drop", "error",
     "what to do with trips that have no path"},
    {"no-refine", OPTION_SWITCH, OPTION_DEFINES, NULL, "no",
     "plain ACCPM: one cut per group and iteration, and no work in between"},
    {"format", OPTION_CHOICE, OPTION_STEERS, "auto|tntp", "auto", "the format of the inputs"},
    ROUTING_OPTIONS,
    {0}};

typedef struct traffic_study {
    scenario scenario; /* on rank 0 only */
    routing routing;
    assignment assignment;
    arena memory;
} traffic_study;

/* The system optimum is the equilibrium under marginal costs, t + y t'. */
static bpr cost_of_link(const scenario *s, int a, bool marginal)
{
    const road_link *link = &s->network.links.at[a];
    double rise = link->free_time * link->b * (marginal ? link->power + 1 : 1);
    return bpr_make(s->fixed_cost[a], rise, link->capacity, link->power);
}

static failure *put_earlier_flows(traffic_study *t, const stored_result *earlier)
{
    int count = scenario_link_count(&t->scenario);
    const int64_t *from = record_view(&earlier->solution, "from", FIELD_INT64, (size_t)count);
    const int64_t *to = record_view(&earlier->solution, "to", FIELD_INT64, (size_t)count);
    for (int a = 0; a < count; a++) {
        const road_link *link = &t->scenario.network.links.at[a];
        if (!from || !to || from[a] != link->from_id || to[a] != link->to_id)
            return failure_new(WALRAS_BAD_INPUT, "--warm-start %s has other links than %s",
                               earlier->folder, t->scenario.network.path);
    }
    const double *flow = NULL;
    RECORD_VIEW(&earlier->solution, "flow", flow, count);
    RECORD_PUT(&t->routing.network, "start", flow, count);
    return NULL;
}

static failure *read_network(job *j, void *study)
{
    traffic_study *t = study;
    scenario *s = &t->scenario;
    TRY(scenario_read_network(j, s));
    int count = scenario_link_count(s);
    TRY(routing_put_network(&t->routing, s->node_count, count, s->tail, s->head));
    double *costs = NULL;
    RECORD_ADD(&t->routing.network, "bpr", costs, (size_t)count * BPR_NUMBERS);
    for (int a = 0; a < count; a++)
        ((bpr *)costs)[a] = cost_of_link(s, a, s->system_optimum);

    if (!options_given(&j->options, "warm-start"))
        return NULL;
    stored_result earlier;
    failure *failed = result_open(&earlier, options_text(&j->options, "warm-start"), NULL);
    failed = failed ? failed : put_earlier_flows(t, &earlier);
    result_close(&earlier);
    return failed;
}

static failure *read_pairs(job *j, void *study)
{
    traffic_study *t = study;
    trip_table *trips = &t->scenario.trips;
    TRY(scenario_read_trips(j, &t->scenario));
    TRY(routing_put_pairs(&t->routing, (int)trips->volume.count, trips->from.at, trips->to.at,
                          trips->volume.at));
    trip_table_free(trips);
    return NULL;
}

static failure *decompose(const job *j, traffic_study *t, decomposition *d)
{
    const routing *r = &t->routing;
    size_t count = (size_t)r->graph.link_count;
    const double *given = NULL,
                 *given_start = record_view(&r->network, "start", FIELD_DOUBLE, count);
    bpr *costs = NULL;
    double *start = NULL;
    RECORD_VIEW(&r->network, "bpr", given, count * BPR_NUMBERS);
    NEW(&t->memory, costs, count);
    NEW(&t->memory, start, count);
    for (size_t a = 0; a < count; a++) {
        costs[a] = ((const bpr *)given)[r->graph.given_link[a]];
        start[a] = given_start ? given_start[r->graph.given_link[a]] : 0;
    }
    assignment_method method = {.refine = job_refines(j), .paths = r->method};
    TRY(assignment_create(&t->assignment, &r->graph, &r->demand,
                          (smooth_term){SMOOTH_OF_QUANTITY, bpr_at, .context = costs}, method, d));
    d->start = given_start ? start : NULL;
    return NULL;
}

static failure *load(job *j, void *study, decomposition *d)
{
    traffic_study *t = study;
    TRY(routing_share(&t->routing, j, read_network, read_pairs, t));
    return team_agree(j->team, decompose(j, t, d));
}

static void release(void *study)
{
    traffic_study *t = study;
    assignment_free(&t->assignment);
    routing_free(&t->routing);
    scenario_free(&t->scenario);
    arena_free(&t->memory);
}

/* What a trip pays on link a of the input, under either objective. */
static double travel_cost(const scenario *s, int a, double flow)
{
    bpr link = cost_of_link(s, a, false);
    return bpr_at(&link, 0, flow).first;
}

static void summarise(const void *study, const outcome *result, json_t *summary)
{
    const traffic_study *t = study;
    if (!result->solved)
        return;
    precise_sum total = {0};
    for (int a = 0; a < t->routing.graph.link_count; a++) {
        double flow = result->quantity[a];
        sum_add(&total, flow * travel_cost(&t->scenario, t->routing.graph.given_link[a], flow));
    }
    summary_set(summary, "total_cost", sum_value(total));
    summary_set(summary, "demand_loaded", t->scenario.loaded);
    summary_set(summary, "demand_within_zones", t->scenario.within_zones);
    summary_set(summary, "demand_dropped", t->scenario.dropped);
}

typedef struct link_table {
    int count;
    int64_t *from, *to;
    double *flow, *cost, *bound_price;
} link_table;

static void print_links(FILE *file, const void *context)
{
    const link_table *table = context;
    fputs("from,to,flow,cost\n", file);
    for (int a = 0; a < table->count; a++)
        fprintf(file, "%lld,%lld,%s,%s\n", (long long)table->from[a], (long long)table->to[a],
                number_format(table->flow[a]).text, number_format(table->cost[a]).text);
}

static failure *write_links(const traffic_study *t, const outcome *result, stored_result *to,
                            arena *scratch)
{
    link_table table = {.count = t->routing.graph.link_count};
    NEW(scratch, table.from, table.count);
    NEW(scratch, table.to, table.count);
    NEW(scratch, table.flow, table.count);
    NEW(scratch, table.cost, table.count);
    NEW(scratch, table.bound_price, table.count);
    for (int sorted = 0; sorted < table.count; sorted++) {
        int a = t->routing.graph.given_link[sorted];
        table.from[a] = t->scenario.network.links.at[a].from_id;
        table.to[a] = t->scenario.network.links.at[a].to_id;
        table.flow[a] = result->quantity[sorted];
        table.cost[a] = travel_cost(&t->scenario, a, table.flow[a]);
        table.bound_price[a] = result->price[sorted];
    }
    RECORD_PUT(&to->solution, "from", table.from, table.count);
    RECORD_PUT(&to->solution, "to", table.to, table.count);
    RECORD_PUT(&to->solution, "flow", table.flow, table.count);
    RECORD_PUT(&to->solution, "cost", table.cost, table.count);
    RECORD_PUT(&to->solution, "bound_price", table.bound_price, table.count);
    return file_write(to->folder, LINK_FLOWS_FILE, print_links, &table);
}

static failure *write_solution(const void *study, const outcome *result, stored_result *to)
{
    arena scratch = {0};
    failure *failed = write_links(study, result, to, &scratch);
    arena_free(&scratch);
    return failed;
}

const family TRAFFIC = {.name = "traffic",
                        .purpose = "traffic assignment on a road network",
                        .options = TRAFFIC_OPTIONS,
                        .gap_is_relative = true,
                        .study_size = sizeof(traffic_study),
                        .load = load,
                        .release = release,
                        .summarise = summarise,
                        .write = write_solution,
                        .verify = traffic_verify,
                        .generator_options = TOWN_OPTIONS,
                        .generate = town_generate};
