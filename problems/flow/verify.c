/* Checks a flow result from its table of paths: that they carry each commodity, fit, add up to the
 * link flows, and cost what is said. The lower bound is taken anew from the stored prices. */
#include "problems/flow/flow.h"

#include "common/files.h"
#include "problems/result.h"
#include "workers/multiflow/networks.h"

#include <math.h>

/* Supplies, capacities and flows must hold to this share of their size, and bounds to this. */
static const double TOLERANCE = 1e-9, BOUND_TOLERANCE = 1e-11;

typedef struct audit {
    const stored_result *result;
    multiflow problem;
    flow_cost cost;
    bool pairs;
    scanner table;
    file_path table_path;
    const offer **offers;       /* by link, for the present commodity */
    double *own_flow, *surplus; /* by link and by node, for the present commodity */
    double *link_flow, *resource_use, *price;
    long double linear_cost;
    network_flows networks;
    arena memory;
} audit;

static failure *open_table(audit *v, const char *name, const char *header)
{
    scanner_close(&v->table);
    TRY(path_join(&v->table_path, v->result->folder, name));
    return scanner_open_table(&v->table, v->table_path.text, header);
}

static failure *read_path(audit *v)
{
    const multiflow *f = &v->problem;
    scanner *s = &v->table;
    int64_t from = 0, to = 0, link = 0;
    double volume = 0;
    TRY(scanner_integer(s, "a node", 1, f->node_count, &from));
    TRY(scanner_integer(s, "a node", 1, f->node_count, &to));
    TRY(scanner_nonnegative(s, "a flow", &volume));
    int at = (int)from - 1;
    do {
        TRY(scanner_integer(s, "a link", 1, multiflow_link_count(f), &link));
        const offer *o = v->offers[--link];
        if (f->tail.at[link] != at || !o)
            return scanner_failure(s,
                                   "found link %lld, expected one that is open and leaves node %d",
                                   (long long)link + 1, at + 1);
        at = f->head.at[link];
        v->link_flow[link] += volume;
        v->linear_cost += volume * o->cost;
        if (o->resource != NO_RESOURCE)
            v->resource_use[o->resource] += volume;
        if (!v->pairs && (v->own_flow[link] += volume) > o->capacity * (1 + TOLERANCE))
            return scanner_failure(s, "the commodity exceeds its own capacity on link %lld",
                                   (long long)link + 1);
    } while (!scanner_at_line_end(s));
    if (at != to - 1)
        return scanner_failure(s, "the links end at node %d, expected node %lld", at + 1,
                               (long long)to);
    v->surplus[from - 1] -= volume;
    v->surplus[at] += volume;
    return NULL;
}

/* Reads the commodity's rows, which come together. `next` is that of the row being read; 0 at the
 * end. */
static failure *check_commodity(audit *v, int k, int64_t *next)
{
    const multiflow *f = &v->problem;
    if (!k || !v->pairs) {
        multiflow_offers_to(f, k, v->offers);
        ZERO(v->own_flow, f->tail.count);
    }
    ZERO(v->surplus, f->node_count);
    multiflow_add_supplies(f, k, 1, v->surplus);
    double sent = 0;
    for (int node = 0; node < f->node_count; node++)
        sent += v->surplus[node] > 0 ? v->surplus[node] : 0;
    while (*next == k + 1) {
        TRY(read_path(v));
        *next = 0;
        if (scanner_next_word(&v->table))
            TRY(scanner_integer(&v->table, "a commodity", k + 1, f->commodity_count, next));
    }
    for (int node = 0; node < f->node_count; node++)
        if (!(fabs(v->surplus[node]) <= TOLERANCE * sent))
            return scanner_failure(
                &v->table, "the paths of commodity %d are off its supply at node %d by %.10g",
                k + 1, node + 1, v->surplus[node]);
    return NULL;
}

static failure *check_paths(audit *v, json_t *findings)
{
    const multiflow *f = &v->problem;
    int64_t next = 0;
    TRY(open_table(v, FLOW_PATHS_FILE, "commodity,from,to,flow,links"));
    if (scanner_next_word(&v->table))
        TRY(scanner_integer(&v->table, "a commodity", 1, f->commodity_count, &next));
    for (int k = 0; k < f->commodity_count; k++)
        TRY(check_commodity(v, k, &next));

    double fullest = 0;
    for (size_t i = 0; i < f->capacity.count; i++) {
        double use = v->resource_use[i], capacity = f->capacity.at[i];
        fullest = fmax(fullest, use > 0 ? use / capacity : 0);
        if (use > 0 && v->cost != COST_BPR &&
            !(use < capacity * (v->cost == COST_LINEAR ? 1 + TOLERANCE : 1)))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: the paths put %.17g on capacity %zu, which is %.17g",
                               v->table_path.text, use, i + 1, capacity);
    }
    summary_set(findings, "fullest_link", fullest);
    return NULL;
}

static failure *check_link_table(audit *v)
{
    const multiflow *f = &v->problem;
    scanner *s = &v->table;
    TRY(open_table(v, FLOW_LINKS_FILE, "from,to,flow"));
    for (int a = 0; a < multiflow_link_count(f); a++) {
        int64_t end = 0;
        double flow = 0;
        scanner_next_word(s);
        TRY(scanner_integer(s, "the link's tail", f->tail.at[a] + 1, f->tail.at[a] + 1, &end));
        TRY(scanner_integer(s, "the link's head", f->head.at[a] + 1, f->head.at[a] + 1, &end));
        TRY(scanner_number(s, "a flow", &flow));
        if (!(fabs(flow - v->link_flow[a]) <= TOLERANCE * flow))
            return scanner_failure(s, "found flow %.17g, but the paths add up to %.17g", flow,
                                   v->link_flow[a]);
        scanner_skip_line(s);
    }
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

static double objective_of(const audit *v)
{
    long double sum = v->cost == COST_KLEINROCK ? 0 : v->linear_cost;
    for (int a = 0; v->cost != COST_LINEAR && a < multiflow_link_count(&v->problem); a++) {
        double y = v->link_flow[a], c = flow_link_capacity(&v->problem, a),
               time = v->problem.offers.at[a].cost;
        if (y > 0)
            sum += v->cost == COST_KLEINROCK
                       ? y / (c - y)
                       : time * FLOW_BPR_B * y * pow(y / c, FLOW_BPR_POWER) / (FLOW_BPR_POWER + 1);
    }
    return (double)sum;
}

/* The most that capacity c can earn at price u: the conjugate of its cost. */
static double earnings(const audit *v, double u, double c, double time)
{
    if (v->cost == COST_LINEAR || c == 0)
        return u > 0 ? u * c : 0;
    if (v->cost == COST_KLEINROCK)
        return u * c > 1 ? (sqrt(u * c) - 1) * (sqrt(u * c) - 1) : 0;
    double flow = u > time ? c * pow((u - time) / (FLOW_BPR_B * time), 1.0 / FLOW_BPR_POWER) : 0;
    return flow * (u - time) * FLOW_BPR_POWER / (FLOW_BPR_POWER + 1);
}

static failure *bound_with_pairs(audit *v, long double *bound)
{
    const multiflow *f = &v->problem;
    const graph *g = &v->networks.graph;
    double *length = NULL, volume = 0;
    dijkstra paths;
    NEW(&v->memory, length, g->link_count);
    TRY(dijkstra_create(&paths, &v->memory, g));
    for (int a = 0; a < g->link_count; a++) {
        const offer *o = &f->offers.at[g->given_link[a]];
        double price = o->resource == NO_RESOURCE ? 0 : v->price[o->resource],
               capacity = flow_link_capacity(f, o->link);
        length[a] = capacity == 0 ? INFINITY : price + (v->cost == COST_LINEAR ? o->cost : 0);
        *bound -= earnings(v, price, capacity, o->cost);
    }
    for (int k = 0, from = 0, to = 0, searched = -1; k < f->commodity_count; k++) {
        if (!flow_pair(f, k, &from, &to, &volume))
            continue;
        if (from != searched)
            dijkstra_run(&paths, length, searched = from);
        *bound += volume * paths.distance[to];
    }
    return NULL;
}

/* The solver only suggests node potentials. Whatever they are, this sum is a lower bound. */
static failure *bound_in_general(audit *v, long double *bound)
{
    const multiflow *f = &v->problem;
    const mincost *m = &v->networks.solver;
    for (size_t i = 0; i < f->capacity.count; i++)
        *bound -= earnings(v, v->price[i], f->capacity.at[i], 0);
    for (int k = 0; k < f->commodity_count; k++) {
        TRY(network_flows_solve(&v->networks, k, v->price));
        for (int node = 0; node < f->node_count; node++)
            *bound -= m->supply[node] * m->potential[node];
        for (int a = 0; a < m->graph->link_count; a++) {
            double rise = m->potential[m->graph->head[a]] - m->potential[m->graph->tail[a]];
            if (rise - m->cost[a] > BOUND_TOLERANCE * fabs(m->potential[m->graph->head[a]]))
                *bound -= m->capacity[a] > 0 ? (rise - m->cost[a]) * m->capacity[a] : 0;
        }
    }
    return NULL;
}

static failure *check_bounds(audit *v, json_t *findings)
{
    decomposition unused;
    double objective = objective_of(v), tolerance = BOUND_TOLERANCE * fmax(1, fabs(objective));
    summary_set(findings, "objective", objective);
    TRY(result_confirm(v->result, "objective", objective, tolerance));
    TRY(result_confirm(v->result, "upper_bound", objective, tolerance));

    long double bound = 0;
    RECORD_GET(&v->result->solution, "resource_price", v->price, v->problem.capacity.count);
    for (size_t i = 0; i < v->problem.capacity.count; i++)
        v->price[i] = fmax(v->price[i], 0);
    TRY(network_flows_create(&v->networks, &v->problem, false, NULL, &unused));
    TRY((v->pairs ? bound_with_pairs : bound_in_general)(v, &bound));
    summary_set(findings, "lower_bound", (double)bound);
    bool holds = summary_number(v->result->summary, "lower_bound") <= bound;
    return holds ? NULL : result_confirm(v->result, "lower_bound", (double)bound, tolerance);
}

static failure *check(job *j, audit *v, json_t *findings)
{
    const multiflow *f = &v->problem;
    TRY(flow_read(j, &v->problem));
    v->cost = flow_cost_of(j);
    v->pairs = flow_is_pairs(f);
    NEED(v->offers = arena_take(&v->memory, f->tail.count, sizeof(offer *)));
    NEW(&v->memory, v->own_flow, f->tail.count);
    NEW(&v->memory, v->link_flow, f->tail.count);
    NEW(&v->memory, v->surplus, f->node_count);
    NEW(&v->memory, v->resource_use, f->capacity.count);
    NEW(&v->memory, v->price, f->capacity.count);
    TRY(check_paths(v, findings));
    TRY(check_link_table(v));
    return check_bounds(v, findings);
}

failure *flow_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {.result = result};
    failure *failed = check(j, &v, findings);
    scanner_close(&v.table);
    network_flows_free(&v.networks);
    multiflow_free(&v.problem);
    arena_free(&v.memory);
    return failed;
}
