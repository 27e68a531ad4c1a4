/* Checks a traffic result from its table of flows. This shares the readers with the solver, and
 * nothing else: costs come straight from their formula, and paths from Dijkstra's algorithm. */
#include "problems/traffic/traffic.h"

#include "common/files.h"
#include "problems/result.h"
#include "problems/traffic/scenario.h"
#include "workers/paths/dijkstra.h"

#include <math.h>

/* Flow conservation and costs must hold to this share of their size, and gaps to this much. */
static const double TOLERANCE = 1e-9, GAP_TOLERANCE = 1e-12;

typedef struct audit {
    const stored_result *result;
    scenario scenario;
    scanner table;
    file_path table_path;
    int link_count;
    double *flow, *price, *sorted_price;
    dijkstra paths;
    arena memory;
} audit;

/* The part of a link's time that is due to its flow. */
static double delay(const road_link *link, double flow)
{
    double rise = link->free_time * link->b;
    if (rise == 0 || link->power == 0)
        return rise;
    return rise * pow(flow / link->capacity, link->power);
}

static failure *read_row(audit *v, int a)
{
    scanner *s = &v->table;
    const road_link *link = &v->scenario.network.links.at[a];
    int64_t from = 0, to = 0;
    double cost = 0;
    scanner_next_word(s);
    TRY(scanner_integer(s, "the link's tail", 0, INT64_MAX, &from));
    TRY(scanner_integer(s, "the link's head", 0, INT64_MAX, &to));
    if (from != link->from_id || to != link->to_id)
        return scanner_failure(s, "found link %lld to %lld, expected %lld to %lld", (long long)from,
                               (long long)to, (long long)link->from_id, (long long)link->to_id);
    TRY(scanner_nonnegative(s, "a flow", &v->flow[a]));
    TRY(scanner_nonnegative(s, "a cost", &cost));
    double expected = v->scenario.fixed_cost[a] + delay(link, v->flow[a]);
    if (!(fabs(cost - expected) <= TOLERANCE * expected))
        return scanner_failure(s, "found cost %.17g, expected %.17g at this flow", cost, expected);
    scanner_skip_line(s);
    return NULL;
}

static failure *read_table(audit *v)
{
    scanner *s = &v->table;
    TRY(path_join(&v->table_path, v->result->folder, LINK_FLOWS_FILE));
    TRY(scanner_open_table(s, v->table_path.text, "from,to,flow,cost"));
    for (int a = 0; a < v->link_count; a++)
        TRY(read_row(v, a));
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

/* A closed zone is two nodes here, so traffic through it breaks the balance at both. */
static failure *check_conservation(audit *v, json_t *findings)
{
    const scenario *s = &v->scenario;
    double *surplus = NULL, *turnover = NULL, worst = 0;
    NEW(&v->memory, surplus, s->node_count);
    NEW(&v->memory, turnover, s->node_count);
    for (int a = 0; a < v->link_count; a++) {
        surplus[s->head[a]] += v->flow[a];
        surplus[s->tail[a]] -= v->flow[a];
        turnover[s->head[a]] += v->flow[a];
        turnover[s->tail[a]] += v->flow[a];
    }
    for (size_t p = 0; p < s->trips.volume.count; p++) {
        surplus[s->trips.from.at[p]] += s->trips.volume.at[p];
        surplus[s->trips.to.at[p]] -= s->trips.volume.at[p];
    }
    for (int node = 0; node < s->node_count; node++) {
        worst = fmax(worst, fabs(surplus[node]));
        if (!(fabs(surplus[node]) <= TOLERANCE * turnover[node] + GAP_TOLERANCE * s->loaded))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: flow is not conserved at node %lld, where it is off by %.10g",
                               v->table_path.text, (long long)scenario_node_id(s, node),
                               surplus[node]);
    }
    summary_set(findings, "conservation_error", worst);
    return NULL;
}

static long double shortest_path_cost(audit *v, const double *price)
{
    const trip_table *trips = &v->scenario.trips;
    for (int a = 0; a < v->link_count; a++)
        v->sorted_price[a] = price[v->scenario.roads.given_link[a]];
    long double cost = 0;
    for (size_t p = 0; p < trips->volume.count; p++) {
        if (!p || trips->from.at[p] != trips->from.at[p - 1])
            dijkstra_run(&v->paths, v->sorted_price, trips->from.at[p]);
        cost += trips->volume.at[p] * v->paths.distance[trips->to.at[p]];
    }
    return cost;
}

/* How many times its delay a link's price holds. */
static double delay_weight(const scenario *s, const road_link *link)
{
    return s->system_optimum ? link->power + 1 : 1;
}

static failure *check_flows(audit *v, json_t *findings)
{
    const scenario *s = &v->scenario;
    long double objective = 0, paid = 0;
    for (int a = 0; a < v->link_count; a++) {
        const road_link *link = &s->network.links.at[a];
        double extra = delay_weight(s, link) * delay(link, v->flow[a]);
        v->price[a] = s->fixed_cost[a] + extra;
        objective += v->flow[a] * (s->fixed_cost[a] + extra / (link->power + 1));
        paid += v->flow[a] * v->price[a];
    }
    long double least = shortest_path_cost(v, v->price);
    double gap = paid == least ? 0 : (double)((paid - least) / least);
    summary_set(findings, "objective", (double)objective);
    summary_set(findings, "relative_gap", gap);
    if (gap < -GAP_TOLERANCE)
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: the flows cost less than the shortest paths, so "
                           "they cannot carry the trips",
                           v->table_path.text);
    if (!isnan(summary_number(v->result->summary, "relative_gap")))
        TRY(result_confirm(v->result, "relative_gap", gap, GAP_TOLERANCE * (1 + gap)));
    TRY(result_confirm(v->result, "objective", (double)objective,
                       GAP_TOLERANCE * (double)objective));
    return result_confirm(v->result, "upper_bound", (double)objective,
                          GAP_TOLERANCE * (double)objective);
}

/* At any prices, the cost of the shortest paths less what the links could earn is a lower bound. */
static failure *check_lower_bound(audit *v, json_t *findings)
{
    const scenario *s = &v->scenario;
    long double earnings = 0;
    RECORD_GET(&v->result->solution, "bound_price", v->price, v->link_count);
    for (int a = 0; a < v->link_count; a++) {
        const road_link *link = &s->network.links.at[a];
        double rise = delay_weight(s, link) * link->free_time * link->b;
        if (rise == 0 || link->power == 0)
            v->price[a] = s->fixed_cost[a] + rise;
        v->price[a] = fmax(v->price[a], s->fixed_cost[a]);
        double margin = v->price[a] - s->fixed_cost[a];
        if (rise > 0 && link->power > 0)
            earnings += link->capacity * pow(margin / rise, 1 / link->power) * margin *
                        link->power / (link->power + 1);
    }
    long double least = shortest_path_cost(v, v->price);
    summary_set(findings, "lower_bound", (double)(least - earnings));
    return result_confirm(v->result, "lower_bound", (double)(least - earnings),
                          GAP_TOLERANCE * (double)least);
}

static failure *check_stored_flows(const audit *v)
{
    const double *stored = NULL;
    RECORD_VIEW(&v->result->solution, "flow", stored, v->link_count);
    for (int a = 0; a < v->link_count; a++)
        if (stored[a] != v->flow[a])
            return input_failure(v->table_path.text, a + 2,
                                 "found flow %.17g, expected %.17g as in solution.h5", v->flow[a],
                                 stored[a]);
    return NULL;
}

static failure *check(job *j, audit *v, json_t *findings)
{
    TRY(scenario_read_network(j, &v->scenario));
    TRY(scenario_read_trips(j, &v->scenario));
    v->link_count = scenario_link_count(&v->scenario);
    NEW(&v->memory, v->flow, v->link_count);
    NEW(&v->memory, v->price, v->link_count);
    NEW(&v->memory, v->sorted_price, v->link_count);
    TRY(dijkstra_create(&v->paths, &v->memory, &v->scenario.roads));
    TRY(read_table(v));
    TRY(check_conservation(v, findings));
    TRY(check_flows(v, findings));
    TRY(check_lower_bound(v, findings));
    return check_stored_flows(v);
}

failure *traffic_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {.result = result};
    failure *failed = check(j, &v, findings);
    scanner_close(&v.table);
    scenario_free(&v.scenario);
    arena_free(&v.memory);
    return failed;
}
