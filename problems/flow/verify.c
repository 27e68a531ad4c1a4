/* Checks a flow result from its table of paths: that they carry each commodity, fit, add up to the
 * link flows, and cost what is said. The lower bound is taken anew from the stored prices. */
#include "problems/flow/verify.h"

#include "problems/family/claims.h"
#include "problems/family/result.h"
#include "problems/family/written_table.h"
#include "problems/flow/io.h"
#include "workers/oracles/multiflow/networks.h"

#include <float.h>

/* Supplies, capacities and flows must hold to this share of their size, and sums to this share of
 * their terms. */
static const double TOLERANCE = 1e-9, SUM_TOLERANCE = 1e-11;
/* The solver takes the relative gap before it splits the flows into paths. */
static const double GAP_TOLERANCE = 1e-7;

typedef struct verifier {
    const stored_result *result;
    multiflow problem;
    flow_cost cost;
    bool pairs;
    scanner table;
    file_path table_path;
    const offer **offers;       /* by link, for the present commodity */
    double *own_flow, *surplus; /* by link and by node, for the present commodity */
    double *link_flow, *resource_use, *price;
    sized_sum linear_cost, *cost_on_link;
    double path_count;
    network_flows networks;
    arena memory;
} verifier;

static failure *read_path(verifier *v)
{
    const multiflow *f = &v->problem;
    scanner *s = &v->table;
    int64_t from = 0, to = 0, link = 0;
    double volume = 0;
    int highest = multiflow_node_number(f, f->node_count - 1);
    TRY(scanner_integer(s, "a node", 1, highest, &from));
    TRY(scanner_integer(s, "a node", 1, highest, &to));
    TRY(scanner_nonnegative(s, "a flow", &volume));
    int at = (int)from, start = -1;
    do {
        TRY(scanner_integer(s, "a link", 1, multiflow_link_count(f), &link));
        const offer *o = v->offers[--link];
        if (multiflow_node_number(f, f->tail.at[link]) != at || !o)
            return scanner_failure(s,
                                   "found link %lld, expected one that is open and leaves node %d",
                                   (long long)link + 1, at);
        start = start < 0 ? f->tail.at[link] : start;
        at = multiflow_node_number(f, f->head.at[link]);
        v->link_flow[link] += volume;
        sized_add(&v->linear_cost, volume * o->cost);
        sized_add(&v->cost_on_link[link], volume * o->cost);
        if (o->resource != NO_RESOURCE)
            v->resource_use[o->resource] += volume;
        if (!v->pairs && (v->own_flow[link] += volume) > o->capacity * (1 + TOLERANCE))
            return scanner_failure(s, "the commodity exceeds its own capacity on link %lld",
                                   (long long)link + 1);
    } while (!scanner_at_line_end(s));
    if (at != to)
        return scanner_failure(s, "the links end at node %d, expected node %lld", at,
                               (long long)to);
    v->surplus[start] -= volume;
    v->surplus[f->head.at[link]] += volume;
    v->path_count++;
    return NULL;
}

/* Reads the commodity's rows, which come together. `next` is that of the row being read; 0 at the
 * end. */
static failure *check_commodity(verifier *v, int k, int64_t *next)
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
                k + 1, multiflow_node_number(f, node), v->surplus[node]);
    return NULL;
}

static failure *check_paths(verifier *v, json_t *findings)
{
    const multiflow *f = &v->problem;
    int64_t next = 0;
    TRY(path_join(&v->table_path, v->result->folder, FLOW_PATHS_FILE));
    TRY(scanner_open_table(&v->table, v->table_path.text, "commodity,from,to,flow,links"));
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
    return result_confirm(v->result, "paths", v->path_count, 0);
}

/* What the delay on a link with capacity c adds to its linear cost at flow y, and its derivative.
 */
typedef struct congestion {
    double value, slope;
} congestion;

static congestion congestion_on(const verifier *v, int a, double y)
{
    double c = flow_link_capacity(&v->problem, a), time = v->problem.offers.at[a].cost;
    if (v->cost == COST_KLEINROCK)
        return (congestion){y / (c - y), (1 + y / (c - y)) / (c - y)};
    double slope = time * FLOW_BPR_B * pow(y / c, FLOW_BPR_POWER);
    return (congestion){slope * y / (FLOW_BPR_POWER + 1), slope};
}

static double marginal_cost(const verifier *v, int a, double y)
{
    return (v->cost == COST_BPR ? v->problem.offers.at[a].cost : 0) + congestion_on(v, a, y).slope;
}

static failure *check_delay_cells(const verifier *v, written_table *row, int a, double y)
{
    double c = flow_link_capacity(&v->problem, a);
    double cost = c > 0 ? marginal_cost(v, a, y) : NAN;
    congestion delay = congestion_on(v, a, y);
    double saved = v->cost == COST_BPR ? FLOW_BPR_POWER * delay.value : y * delay.slope;
    EXPECT_CELLS(row, CELL_NEAR(cost, TOLERANCE * cost), CELL_EXACT(c),
                 CELL_NEAR(saved / c, TOLERANCE * cost * y / c));
    return NULL;
}

/* Where commodities have costs of their own, the table has the mean. */
static failure *check_linear_cells(const verifier *v, written_table *row, int a, int resource)
{
    const multiflow *f = &v->problem;
    double y = v->link_flow[a], c = resource == NO_RESOURCE ? INFINITY : f->capacity.at[resource];
    sized_sum paid = v->cost_on_link[a];
    EXPECT_CELLS(row,
                 v->pairs ? CELL_EXACT(f->offers.at[a].cost)
                          : CELL_NEAR((double)paid.value / y, TOLERANCE * paid.size / y),
                 CELL_EXACT(c),
                 CELL_EXACT(resource == NO_RESOURCE ? 0
                            : c > 0                 ? v->price[resource]
                                                    : NAN));
    return NULL;
}

static failure *check_link_table(written_table *row, void *context)
{
    verifier *v = context;
    const multiflow *f = &v->problem;
    int *resource = NULL;
    NEW(&v->memory, resource, f->tail.count);
    for (int a = 0; a < multiflow_link_count(f); a++)
        resource[a] = NO_RESOURCE;
    for (const offer *o = f->offers.at; o < f->offers.at + f->offers.count; o++)
        resource[o->link] = o->resource == NO_RESOURCE ? resource[o->link] : o->resource;
    for (int a = 0; a < multiflow_link_count(f); a++) {
        double flow = 0;
        TRY(written_row(row));
        EXPECT_CELLS(row, CELL_EXACT(multiflow_node_number(f, f->tail.at[a])),
                     CELL_EXACT(multiflow_node_number(f, f->head.at[a])));
        TRY(written_number(row, &flow));
        if (!(fabs(flow - v->link_flow[a]) <= TOLERANCE * flow))
            return scanner_failure(&row->text, "found flow %.17g, but the paths add up to %.17g",
                                   flow, v->link_flow[a]);
        TRY(v->cost == COST_LINEAR ? check_linear_cells(v, row, a, resource[a])
                                   : check_delay_cells(v, row, a, flow));
    }
    return NULL;
}

static sized_sum objective_of(const verifier *v)
{
    sized_sum sum = v->cost == COST_KLEINROCK ? (sized_sum){0} : v->linear_cost;
    for (int a = 0; v->cost != COST_LINEAR && a < multiflow_link_count(&v->problem); a++)
        if (v->link_flow[a] > 0)
            sized_add(&sum, congestion_on(v, a, v->link_flow[a]).value);
    return sum;
}

/* The most that capacity c can earn at price u: the conjugate of its cost. */
static double conjugate(const verifier *v, double u, double c, double time)
{
    if (v->cost == COST_LINEAR || c == 0)
        return u > 0 ? u * c : 0;
    if (v->cost == COST_KLEINROCK)
        return u * c > 1 ? (sqrt(u * c) - 1) * (sqrt(u * c) - 1) : 0;
    double flow = u > time ? c * pow((u - time) / (FLOW_BPR_B * time), 1.0 / FLOW_BPR_POWER) : 0;
    return flow * (u - time) * FLOW_BPR_POWER / (FLOW_BPR_POWER + 1);
}

/* Adds what all pairs pay on their shortest paths. `length` is by link of the sorted graph. */
static failure *add_shortest_paths(verifier *v, const double *length, sized_sum *sum)
{
    const multiflow *f = &v->problem;
    double volume = 0;
    dijkstra paths;
    TRY(dijkstra_create(&paths, &v->memory, &v->networks.graph));
    for (int k = 0, from = 0, to = 0, searched = -1; k < f->commodity_count; k++) {
        if (!flow_pair(f, k, &from, &to, &volume))
            continue;
        if (from != searched)
            dijkstra_run(&paths, length, searched = from);
        sized_add(sum, volume * paths.distance[to]);
    }
    return NULL;
}

static failure *bound_with_pairs(verifier *v, sized_sum *bound)
{
    const multiflow *f = &v->problem;
    const graph *g = &v->networks.graph;
    double *length = NULL;
    NEW(&v->memory, length, g->link_count);
    for (int a = 0; a < g->link_count; a++) {
        const offer *o = &f->offers.at[g->given_link[a]];
        double price = o->resource == NO_RESOURCE ? 0 : v->price[o->resource],
               capacity = flow_link_capacity(f, o->link);
        length[a] = capacity == 0 ? INFINITY : price + (v->cost == COST_LINEAR ? o->cost : 0);
        sized_add(bound, -conjugate(v, price, capacity, o->cost));
    }
    return add_shortest_paths(v, length, bound);
}

/* Only a run with delays has a relative gap, which is taken at the marginal costs of its flows. */
static failure *check_relative_gap(verifier *v, json_t *findings)
{
    const graph *g = &v->networks.graph;
    sized_sum paid = {0}, least = {0};
    double *length = NULL;
    if (v->cost == COST_LINEAR || isnan(summary_number(v->result->summary, "relative_gap")))
        return result_confirm_or_null(v->result, "relative_gap", NAN, 0);
    NEW(&v->memory, length, g->link_count);
    for (int a = 0; a < g->link_count; a++) {
        int link = g->given_link[a];
        double flow = v->link_flow[link];
        length[a] =
            flow_link_capacity(&v->problem, link) > 0 ? marginal_cost(v, link, flow) : INFINITY;
        sized_add(&paid, flow > 0 ? flow * length[a] : 0);
    }
    TRY(add_shortest_paths(v, length, &least));
    double gap = paid.value > least.value ? (double)((paid.value - least.value) / least.value) : 0;
    summary_set(findings, "relative_gap", gap);
    return result_confirm(v->result, "relative_gap", gap, GAP_TOLERANCE * (1 + gap));
}

/* The solver only suggests node potentials. Whatever they are, this sum is a lower bound. */
static failure *bound_in_general(verifier *v, sized_sum *bound)
{
    const multiflow *f = &v->problem;
    const mincost *m = &v->networks.solver;
    for (size_t i = 0; i < f->capacity.count; i++)
        sized_add(bound, -conjugate(v, v->price[i], f->capacity.at[i], 0));
    for (int k = 0; k < f->commodity_count; k++) {
        TRY(network_flows_solve(&v->networks, k, v->price));
        for (int node = 0; node < f->node_count; node++)
            sized_add(bound, -m->supply[node] * m->potential[node]);
        for (int a = 0; a < m->graph->link_count; a++) {
            double rise = m->potential[m->graph->head[a]] - m->potential[m->graph->tail[a]];
            if (rise - m->cost[a] > SUM_TOLERANCE * fabs(m->potential[m->graph->head[a]]))
                sized_add(bound, m->capacity[a] > 0 ? (m->cost[a] - rise) * m->capacity[a] : 0);
        }
    }
    return NULL;
}

static failure *check_bounds(verifier *v, json_t *findings)
{
    decomposition unused;
    sized_sum cost = objective_of(v), bound = {0};
    double objective = (double)cost.value;
    summary_set(findings, "objective", objective);
    TRY(result_confirm(v->result, "objective", objective, SUM_TOLERANCE * cost.size));
    TRY(result_confirm(v->result, "upper_bound", objective, SUM_TOLERANCE * cost.size));
    TRY(result_confirm_or_null(v->result, "relaxation", NAN, 0));

    for (size_t i = 0; i < v->problem.capacity.count; i++)
        v->price[i] = fmax(v->price[i], 0);
    TRY(network_flows_create(&v->networks, &v->problem, false, NULL, &unused));
    TRY((v->pairs ? bound_with_pairs : bound_in_general)(v, &bound));
    double proven = (double)bound.value;
    summary_set(findings, "lower_bound", proven);
    if (!(summary_number(v->result->summary, "lower_bound") <= proven))
        TRY(result_confirm(v->result, "lower_bound", proven,
                           SUM_TOLERANCE * cost.size + 64 * DBL_EPSILON * bound.size));
    return check_relative_gap(v, findings);
}

static failure *check(job *j, verifier *v, json_t *findings)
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
    NEW(&v->memory, v->cost_on_link, f->tail.count);
    RECORD_GET(&v->result->solution, "resource_price", v->price, f->capacity.count);
    TRY(check_paths(v, findings));
    TRY(written_check(v->result->folder, FLOW_LINKS_FILE, "from,to,flow,cost,capacity,price",
                      check_link_table, v));
    return check_bounds(v, findings);
}

failure *flow_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {.result = result};
    failure *failed = check(j, &v, findings);
    scanner_close(&v.table);
    network_flows_free(&v.networks);
    multiflow_free(&v.problem);
    arena_free(&v.memory);
    return failed;
}
