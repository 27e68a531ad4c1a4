/* Checks a traffic result from its tables of flows. This shares the readers with the solver, and
 * the search under a detour limit. Costs come straight from their formulas, and other paths from
 * Dijkstra's algorithm. */
#include "problems/traffic/traffic.h"

#include "common/table.h"
#include "problems/result.h"
#include "problems/traffic/findings.h"
#include "problems/traffic/formulas.h"
#include "workers/paths/bounded.h"

/* Flow conservation and costs must hold to this share of their size, and gaps to this much. */
static const double TOLERANCE = 1e-9, GAP_TOLERANCE = 1e-12;

typedef struct audit {
    const stored_result *result;
    scenario scenario;
    bool system;
    demand pairs;                  /* by origin */
    bounded_search search;         /* its `forwards` is Dijkstra's */
    double *reference_cost;        /* by given pair, with elastic demand */
    double *cost, *normal, *least; /* scratch: by sorted arc, likewise, and by given pair */
    arena memory;
} audit;

typedef struct case_audit {
    road_case costs;
    stored_result claims; /* with the scheme's row as its summary */
    record stored;
    table table;
    file_path table_path;
    double *flow, *price; /* by arc; the price is without what a class pays on top */
    const double *class_flow, *queue, *made, *bound_price, *stored_flow;
} case_audit;

static const road_link *link_at(const case_audit *c, int arc)
{
    static const road_link FREE = {0};
    return arc < c->costs.link_count && case_is_open(&c->costs, arc) ? &c->costs.links[arc] : &FREE;
}

static double queue_at(const case_audit *c, int arc)
{
    return c->queue ? c->queue[arc] : 0;
}

static bool names_node(const char *cell, const road_network *n, int node)
{
    return file_cell_is(cell, names_at(&n->node_ids, node));
}

static failure *read_row(const audit *v, case_audit *c, int a)
{
    enum { FROM, TO, FLOW, COST };
    const road_network *n = &v->scenario.network;
    const road_link *link = &c->costs.links[a];
    table *t = &c->table;
    bool found = false;
    double cost = 0;
    TRY(table_next_row(t, &found));
    if (!found)
        return scanner_expected(&t->text, "a link");
    if (!names_node(table_text(t, FROM), n, link->from) ||
        !names_node(table_text(t, TO), n, link->to))
        return scanner_failure(&t->text, "found link %s to %s, expected %s to %s",
                               table_text(t, FROM), table_text(t, TO),
                               names_at(&n->node_ids, link->from),
                               names_at(&n->node_ids, link->to));
    bool open = case_is_open(&c->costs, a);
    double most = fmin(formula_pole(link), case_ceiling(&c->costs, a) * (1 + TOLERANCE));
    TRY(table_number(t, FLOW, 0, open ? most : 0, &c->flow[a]));
    if (!open)
        return NULL;
    TRY(table_number(t, COST, 0, INFINITY, &cost));
    double expected = formula_time(link, c->flow[a]) + queue_at(c, a) +
                      (c->costs.class_count == 1 ? case_surcharge(&c->costs, 0, a) : 0);
    if (fabs(cost - expected) <= TOLERANCE * expected)
        return NULL;
    return scanner_failure(&t->text, "found cost %.17g, expected %.17g at this flow", cost,
                           expected);
}

static failure *read_table(const audit *v, case_audit *c)
{
    bool more = false;
    TRY(path_join(&c->table_path, v->result->folder,
                  case_file_name(&c->costs, "link_flows", "csv").name));
    TRY(scanner_open(&c->table.text, c->table_path.text, 0));
    TRY(table_read_header(&c->table, "from"));
    COPY(c->flow, c->stored_flow, c->costs.arc_count);
    for (int a = 0; a < c->costs.link_count; a++)
        if (case_has_link(&c->costs, a))
            TRY(read_row(v, c, a));
    TRY(table_next_row(&c->table, &more));
    return more ? scanner_failure(&c->table.text, "found a link, expected the end of the file")
                : NULL;
}

static int class_of(const audit *v, int pair)
{
    int k = 0;
    while (pair >= v->scenario.first_pair[k + 1])
        k++;
    return k;
}

/* Sets `least` for each of the class's pairs; infinite where there is no path. */
static failure *search_class(audit *v, const case_audit *c, int k, const double *price)
{
    const scenario *s = &v->scenario;
    const demand *d = &v->pairs;
    double limit = options_number(s->options, "detour-limit");
    const double *time = record_view(&v->result->solution, "equilibrium_time", FIELD_DOUBLE,
                                     (size_t)c->costs.arc_count);
    for (int a = 0; a < c->costs.arc_count; a++) {
        int given = s->layout.roads.given_link[a];
        v->cost[a] = fmax(0, price[given] + case_surcharge(&c->costs, k, given));
        v->normal[a] = isnan(limit) ? 0 : case_normal_length(&c->costs, k, given, time);
    }
    for (int o = 0; o < d->origin_count; o++) {
        dijkstra_run(&v->search.forwards, v->cost, d->origin[o]);
        for (int p = d->first[o]; p < d->first[o + 1]; p++)
            if (class_of(v, d->given_pair[p]) == k)
                v->least[d->given_pair[p]] = v->search.forwards.distance[d->destination[p]];
        if (isnan(limit))
            continue;
        TRY(bounded_run(&v->search, d, o, v->cost, v->normal, limit));
        for (int p = d->first[o]; p < d->first[o + 1]; p++)
            if (class_of(v, d->given_pair[p]) == k && isfinite(v->least[d->given_pair[p]]))
                v->least[d->given_pair[p]] = bounded_best(&v->search, d->destination[p])->cost;
    }
    return NULL;
}

static failure *search(audit *v, const case_audit *c, const double *price)
{
    for (int k = 0; k < c->costs.class_count; k++)
        TRY(search_class(v, c, k, price));
    return NULL;
}

/* As it is given; after a search, which shows what was dropped. */
static double volume_of(const audit *v, const case_audit *c, int pair)
{
    bool dropped = isinf(v->least[pair]) && options_is(v->scenario.options, "unreachable", "drop");
    return dropped ? 0 : c->costs.scale[class_of(v, pair)] * v->scenario.trips.volume.at[pair];
}

/* With elastic demand: the least that the pairs can pay, and the cost of the trips forgone. */
typedef struct demand_costs {
    long double least, forgone;
} demand_costs;

static demand_costs cost_demand(const audit *v, const case_audit *c)
{
    demand_costs sum = {0, 0};
    long double elasticity = options_number(v->scenario.options, "elasticity");
    for (int p = 0; p < (int)v->scenario.trips.volume.count; p++) {
        long double volume = volume_of(v, c, p), reference = c->made ? v->reference_cost[p] : 0;
        if (volume <= 0)
            continue;
        if (!c->made || reference == 0 || isinf(reference)) {
            sum.least += volume * v->least[p];
        } else {
            long double most = volume * expl(elasticity), patience = reference / elasticity;
            sum.least -= patience * most * expm1l(-v->least[p] / patience);
            sum.forgone += patience * (most - c->made[p] * (1 + logl(most / c->made[p])));
        }
    }
    return sum;
}

static const char *vertex_id(const scenario *s, int vertex)
{
    int node = s->layout.node_of.at[vertex];
    return node < 0 ? scenario_zone_id(s, vertex) : names_at(&s->network.node_ids, node);
}

/* A closed zone is two nodes here, so traffic through it breaks the balance at both. */
static failure *check_conservation(audit *v, case_audit *c, int k, double *worst)
{
    const scenario *s = &v->scenario;
    const road_layout *l = &s->layout;
    double *surplus = NULL, *turnover = NULL, all = 0;
    NEW(&c->costs.memory, surplus, l->roads.node_count);
    NEW(&c->costs.memory, turnover, l->roads.node_count);
    for (int a = 0; a < c->costs.arc_count; a++) {
        double flow = c->class_flow[case_cell(&c->costs, k, a)];
        surplus[l->head.at[a]] += flow;
        surplus[l->tail.at[a]] -= flow;
        turnover[l->head.at[a]] += flow;
        turnover[l->tail.at[a]] += flow;
    }
    for (int p = 0; p < (int)s->trips.volume.count; p++) {
        double volume = c->made ? c->made[p] : volume_of(v, c, p);
        surplus[s->trips.from.at[p]] += class_of(v, p) == k ? volume : 0;
        surplus[s->trips.to.at[p]] -= class_of(v, p) == k ? volume : 0;
        all += volume;
    }
    for (int node = 0; node < l->roads.node_count; node++) {
        *worst = fmax(*worst, fabs(surplus[node]));
        if (!(fabs(surplus[node]) <= TOLERANCE * turnover[node] + GAP_TOLERANCE * all))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: flow is not conserved at node %s, where it is off by %.10g",
                               c->table_path.text, vertex_id(s, node), surplus[node]);
    }
    return NULL;
}

/* What the classes pay on top of the prices. Their flows must add up, and keep off closed arcs. */
static failure *add_surcharges(const case_audit *c, long double *sum)
{
    double most = 0;
    for (int a = 0; a < c->costs.arc_count; a++)
        most = fmax(most, c->flow[a]);
    for (int a = 0; a < c->costs.arc_count; a++) {
        double left = c->flow[a];
        for (int k = 0; k < c->costs.class_count; k++) {
            double flow = c->class_flow[case_cell(&c->costs, k, a)];
            *sum += flow == 0 ? 0 : flow * case_surcharge(&c->costs, k, a);
            left -= flow;
        }
        if (!(fabs(left) <= TOLERANCE * most) || !isfinite(*sum))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: on arc %d the classes do not add up to the flow, or may not go",
                               c->table_path.text, a + 1);
    }
    return NULL;
}

static failure *check_flows(audit *v, case_audit *c, json_t *findings)
{
    long double extra = 0, objective = 0, paid = 0;
    double worst = 0;
    for (int a = 0; a < c->costs.arc_count; a++) {
        double flow = c->flow[a], queue = queue_at(c, a);
        objective += formula_objective(link_at(c, a), flow, v->system);
        paid += (long double)flow * c->price[a];
        paid += queue > 0 ? queue * fabs(case_ceiling(&c->costs, a) - flow) : 0;
    }
    TRY(search(v, c, c->price));
    for (int k = 0; k < c->costs.class_count; k++)
        TRY(check_conservation(v, c, k, &worst));
    TRY(add_surcharges(c, &extra));
    demand_costs trips = cost_demand(v, c);
    objective += extra + trips.forgone;
    paid += extra + trips.forgone;
    double gap = paid == trips.least ? 0 : (double)((paid - trips.least) / trips.least);
    summary_set(findings, "conservation_error", worst);
    summary_set(findings, "objective", (double)objective);
    summary_set(findings, "relative_gap", gap);
    if (!(gap >= -GAP_TOLERANCE))
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: the flows cost less than the shortest paths, so "
                           "they cannot carry the trips",
                           c->table_path.text);
    if (!isnan(summary_number(c->claims.summary, "relative_gap")))
        TRY(result_confirm(&c->claims, "relative_gap", gap, GAP_TOLERANCE * (1 + gap)));
    TRY(result_confirm(&c->claims, "objective", (double)objective,
                       GAP_TOLERANCE * (double)objective));
    return result_confirm(&c->claims, c->costs.scheme ? "objective" : "upper_bound",
                          (double)objective, GAP_TOLERANCE * (double)objective);
}

/* At any prices, the cost of the shortest paths less what the links could earn is a lower bound.
 * Under hard capacities the solver claims a little less than its prices prove. */
static failure *check_lower_bound(audit *v, case_audit *c, json_t *findings)
{
    long double earnings = 0;
    for (int a = 0; a < c->costs.arc_count; a++) {
        const road_link *link = link_at(c, a);
        double limit = case_ceiling(&c->costs, a), least = formula_price(link, 0, v->system);
        double included = c->costs.class_count == 1 ? case_surcharge(&c->costs, 0, a) : 0;
        c->price[a] = fmax(least, c->bound_price[a] - included);
        c->price[a] = formula_is_constant(link) && isinf(limit) ? least : c->price[a];
        earnings += formula_earnings(link, c->price[a], limit, v->system);
    }
    TRY(search(v, c, c->price));
    long double least = cost_demand(v, c).least;
    double bound = (double)(least - earnings),
           claimed = summary_number(c->claims.summary, "lower_bound");
    summary_set(findings, "lower_bound", bound);
    return result_confirm(&c->claims, "lower_bound", c->queue ? fmin(bound, claimed) : bound,
                          GAP_TOLERANCE * (double)least);
}

static failure *check_stored_flows(const case_audit *c)
{
    for (int a = 0, line = 2; a < c->costs.link_count; line += case_has_link(&c->costs, a++))
        if (c->stored_flow[a] != c->flow[a])
            return input_failure(c->table_path.text, line,
                                 "found flow %.17g, expected %.17g as in solution.h5", c->flow[a],
                                 c->stored_flow[a]);
    return NULL;
}

static failure *open_case(audit *v, case_audit *c, int scheme)
{
    const options *o = v->scenario.options;
    const record *solution = &v->result->solution;
    TRY(case_create(&c->costs, &v->scenario, scheme));
    TRY(record_copy_fields(&c->stored, "", solution, case_prefix_of(scheme).text));
    const record *own = scheme || record_count(&c->stored, "flow") ? &c->stored : solution;
    int arcs = c->costs.arc_count;
    NEW(&c->costs.memory, c->flow, arcs);
    NEW(&c->costs.memory, c->price, arcs);
    RECORD_VIEW(own, "flow", c->stored_flow, arcs);
    RECORD_VIEW(own, "bound_price", c->bound_price, arcs);
    c->class_flow = c->flow;
    if (c->costs.class_count > 1)
        RECORD_VIEW(&c->stored, "class_flow", c->class_flow,
                    case_cell(&c->costs, c->costs.class_count, 0));
    if (options_on(o, "hard-capacities"))
        RECORD_VIEW(&c->stored, "queue", c->queue, arcs);
    if (options_number(o, "elasticity") > 0 && (scheme || !options_is(o, "pivot", "base")))
        RECORD_VIEW(&c->stored, "trips_made", c->made, v->scenario.trips.volume.count);
    return NULL;
}

static void set_prices(const audit *v, case_audit *c, bool empty)
{
    for (int a = 0; a < c->costs.arc_count; a++)
        c->price[a] = empty ? formula_time(link_at(c, a), 0)
                            : formula_price(link_at(c, a), c->flow[a], v->system) + queue_at(c, a);
}

static failure *check_case(audit *v, case_audit *c, int scheme, json_t *findings)
{
    const options *o = v->scenario.options;
    TRY(open_case(v, c, scheme));
    TRY(read_table(v, c));
    if (!scheme && options_number(o, "elasticity") > 0) {
        set_prices(v, c, !options_is(o, "pivot", "base"));
        TRY(search(v, c, c->price));
        COPY(v->reference_cost, v->least, v->scenario.trips.volume.count);
    }
    set_prices(v, c, false);
    TRY(check_flows(v, c, findings));
    TRY(check_lower_bound(v, c, findings));
    return check_stored_flows(c);
}

static failure *set_up(job *j, audit *v)
{
    scenario *s = &v->scenario;
    TRY(scenario_read_network(j, s));
    TRY(scenario_read_trips(j, s));
    const graph *g = &s->layout.roads;
    int *same = NULL, pairs = (int)s->trips.volume.count;
    v->system = options_is(s->options, "objective", "system");
    NEW(&v->memory, same, g->node_count);
    for (int node = 0; node < g->node_count; node++)
        same[node] = node;
    TRY(demand_create(&v->pairs, &v->memory, g, pairs, s->trips.from.at, s->trips.to.at,
                      s->trips.volume.at, same));
    NEW(&v->memory, v->cost, g->link_count);
    NEW(&v->memory, v->normal, g->link_count);
    NEW(&v->memory, v->least, pairs);
    NEW(&v->memory, v->reference_cost, pairs);
    return bounded_create(&v->search, g);
}

static failure *check(job *j, audit *v, json_t *findings)
{
    TRY(set_up(j, v));
    const json_t *rows = json_object_get(v->result->summary, "schemes");
    for (int scheme = 0; scheme < names_count(&v->scenario.plan.schemes); scheme++) {
        case_audit c = {.claims = *v->result};
        c.claims.summary = scheme ? json_array_get(rows, (size_t)scheme) : c.claims.summary;
        if (scheme && json_is_null(json_object_get(c.claims.summary, "objective")))
            continue;
        failure *failed = check_case(v, &c, scheme, scheme ? NULL : findings);
        table_close(&c.table);
        record_free(&c.stored);
        arena_free(&c.costs.memory);
        TRY(scheme
                ? failure_prefix(failed, "scheme %s: ", names_at(&v->scenario.plan.schemes, scheme))
                : failed);
    }
    return NULL;
}

failure *traffic_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {.result = result};
    failure *failed = check(j, &v, findings);
    bounded_free(&v.search);
    scenario_free(&v.scenario);
    arena_free(&v.memory);
    return failed;
}
