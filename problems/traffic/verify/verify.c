/* Checks a traffic result from its tables of flows. This shares the readers with the solver, and
 * the search under a detour limit. Costs come straight from their formulas, and other paths from
 * Dijkstra's algorithm. */
#include "problems/traffic/verify/verify.h"

#include "problems/family/result.h"
#include "problems/traffic/io.h"
#include "problems/traffic/verify/formulas.h"
#include "problems/traffic/verify/verifier.h"

/* Gaps must hold to this much, and objectives to this share. */
static const double GAP_TOLERANCE = 1e-12;

static int class_of(const verifier *v, int pair)
{
    int k = 0;
    while (pair >= v->scenario->first_pair[k + 1])
        k++;
    return k;
}

/* Sets `least` for each of the class's pairs; infinite where there is no path. */
static failure *search_class(verifier *v, const case_verifier *c, int k, const double *price)
{
    const scenario *s = v->scenario;
    const demand *d = &v->pairs;
    double limit = c->detour_limit;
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

static failure *search(verifier *v, const case_verifier *c, const double *price)
{
    for (int k = 0; k < c->costs.class_count; k++)
        TRY(search_class(v, c, k, price));
    return NULL;
}

/* Returns a pair's volume as it is given. Call this after a search, which shows what was
 * dropped. */
static double volume_of(const verifier *v, const case_verifier *c, int pair)
{
    bool dropped = isinf(v->least[pair]) && options_is(v->scenario->options, "unreachable", "drop");
    return dropped ? 0 : c->costs.scale[class_of(v, pair)] * v->scenario->trips.volume.at[pair];
}

/* With elastic demand: the least that the pairs can pay, and the cost of the trips forgone. */
typedef struct demand_costs {
    long double least, forgone;
} demand_costs;

static demand_costs cost_demand(const verifier *v, const case_verifier *c)
{
    demand_costs sum = {0, 0};
    long double elasticity = options_number(v->scenario->options, "elasticity");
    for (int p = 0; p < (int)v->scenario->trips.volume.count; p++) {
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

/* A closed zone is two nodes here, so traffic through it breaks the balance at both. */
static failure *check_conservation(verifier *v, case_verifier *c, int k, double *worst)
{
    const scenario *s = v->scenario;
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
        double volume = c->trips[p];
        surplus[s->trips.from.at[p]] += class_of(v, p) == k ? volume : 0;
        surplus[s->trips.to.at[p]] -= class_of(v, p) == k ? volume : 0;
        all += volume;
    }
    for (int node = 0; node < l->roads.node_count; node++) {
        *worst = fmax(*worst, fabs(surplus[node]));
        if (!(fabs(surplus[node]) <= VERIFY_TOLERANCE * turnover[node] + GAP_TOLERANCE * all))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: flow is not conserved at node %s, where it is off by %.10g",
                               c->table_path.text, verify_vertex_id(s, node), surplus[node]);
    }
    return NULL;
}

/* What the classes pay on top of the prices. Their flows must add up, and keep off closed arcs. */
static failure *add_surcharges(const case_verifier *c, sized_sum *sum)
{
    double most = 0;
    for (int a = 0; a < c->costs.arc_count; a++)
        most = fmax(most, c->flow[a]);
    for (int a = 0; a < c->costs.arc_count; a++) {
        double left = c->flow[a];
        for (int k = 0; k < c->costs.class_count; k++) {
            double flow = c->class_flow[case_cell(&c->costs, k, a)];
            sized_add(sum, flow == 0 ? 0 : flow * case_surcharge(&c->costs, k, a));
            left -= flow;
        }
        if (!(fabs(left) <= VERIFY_TOLERANCE * most) || !isfinite(sum->size))
            return failure_new(WALRAS_BAD_INPUT,
                               "%s: on arc %d the classes do not add up to the flow, or may not go",
                               c->table_path.text, a + 1);
    }
    return NULL;
}

/* The figures of a case's flows, computed once the flows are known to carry the trips. */
typedef struct flow_figures {
    double objective, total_cost; /* the second is the objective of a system optimum */
    double size;                  /* of the objective's terms */
    double relative_gap, conservation_error;
} flow_figures;

static failure *appraise(verifier *v, case_verifier *c, flow_figures *found)
{
    sized_sum extra = {0};
    long double objective = 0, total = 0, paid = 0;
    for (int a = 0; a < c->costs.arc_count; a++) {
        double flow = c->flow[a], queue = verify_queue(c, a);
        objective += formula_objective(verify_link(c, a), flow, c->system);
        total += formula_objective(verify_link(c, a), flow, true);
        paid += (long double)flow * c->price[a];
        paid += queue > 0 ? queue * fabs(case_flow_limit(&c->costs, a) - flow) : 0;
    }
    TRY(search(v, c, c->price));
    for (int p = 0; p < (int)v->scenario->trips.volume.count; p++)
        c->trips[p] = c->made ? c->made[p] : volume_of(v, c, p);
    for (int k = 0; k < c->costs.class_count; k++)
        TRY(check_conservation(v, c, k, &found->conservation_error));
    TRY(add_surcharges(c, &extra));
    demand_costs trips = cost_demand(v, c);
    found->size = (double)(objective + trips.forgone) + extra.size;
    found->objective = (double)(objective + extra.value + trips.forgone);
    found->total_cost = (double)(total + extra.value + trips.forgone);
    paid += extra.value + trips.forgone;
    c->excess = fmax(0, (double)(paid - trips.least));
    found->relative_gap = paid == trips.least ? 0 : (double)((paid - trips.least) / trips.least);
    return NULL;
}

static failure *check_flows(verifier *v, case_verifier *c, json_t *findings)
{
    flow_figures found = {0};
    TRY(appraise(v, c, &found));
    double gap = found.relative_gap, objective = found.objective;
    summary_set(findings, "conservation_error", found.conservation_error);
    summary_set(findings, "objective", objective);
    summary_set(findings, "relative_gap", gap);
    if (!(gap >= -GAP_TOLERANCE))
        return failure_new(WALRAS_BAD_INPUT,
                           "%s: the flows cost less than the shortest paths, so "
                           "they cannot carry the trips",
                           c->table_path.text);
    if (!isnan(summary_number(c->claims.summary, "relative_gap")))
        TRY(result_confirm(&c->claims, "relative_gap", gap, GAP_TOLERANCE * (1 + gap)));
    TRY(result_confirm(&c->claims, "objective", objective, GAP_TOLERANCE * found.size));
    return result_confirm(&c->claims, c->costs.scheme ? "objective" : "upper_bound", objective,
                          GAP_TOLERANCE * found.size);
}

/* At any prices, the cost of the shortest paths less what the links could earn is a lower bound.
 * Under hard capacities the solver claims a little less than its prices prove. */
static failure *check_lower_bound(verifier *v, case_verifier *c, json_t *findings)
{
    long double earnings = 0;
    for (int a = 0; a < c->costs.arc_count; a++) {
        const road_link *link = verify_link(c, a);
        double limit = case_flow_limit(&c->costs, a), least = formula_price(link, 0, c->system);
        double included = c->costs.class_count == 1 ? case_surcharge(&c->costs, 0, a) : 0;
        c->price[a] = fmax(least, c->bound_price[a] - included);
        c->price[a] = formula_is_constant(link) && isinf(limit) ? least : c->price[a];
        earnings += formula_conjugate(link, c->price[a], limit, c->system);
    }
    TRY(search(v, c, c->price));
    long double least = cost_demand(v, c).least;
    double bound = (double)(least - earnings),
           claimed = summary_number(c->claims.summary, "lower_bound");
    summary_set(findings, "lower_bound", bound);
    return result_confirm(&c->claims, "lower_bound", c->queue ? fmin(bound, claimed) : bound,
                          GAP_TOLERANCE * (double)least);
}

static failure *check_stored_flows(const case_verifier *c)
{
    for (int a = 0, line = 2; a < c->costs.link_count; line += case_has_link(&c->costs, a++))
        if (c->stored_flow[a] != c->flow[a])
            return input_failure(c->table_path.text, line,
                                 "found flow %.17g, expected %.17g as in solution.h5", c->flow[a],
                                 c->stored_flow[a]);
    return NULL;
}

static failure *open_case(verifier *v, case_verifier *c, int scheme, const char *prefix)
{
    const options *o = v->scenario->options;
    const record *solution = &v->result->solution;
    TRY(case_create(&c->costs, v->scenario, scheme));
    TRY(record_copy_fields(&c->stored, "", solution, prefix));
    const record *own = scheme || record_count(&c->stored, "flow") ? &c->stored : solution;
    int arcs = c->costs.arc_count;
    NEW(&c->costs.memory, c->flow, arcs);
    NEW(&c->costs.memory, c->price, arcs);
    NEW(&c->costs.memory, c->time, arcs);
    NEW(&c->costs.memory, c->trips, v->scenario->trips.volume.count);
    RECORD_VIEW(own, "flow", c->stored_flow, arcs);
    RECORD_VIEW(own, "bound_price", c->bound_price, arcs);
    c->class_flow = COPY(c->flow, c->stored_flow, arcs);
    if (c->costs.class_count > 1)
        RECORD_VIEW(&c->stored, "class_flow", c->class_flow,
                    case_cell(&c->costs, c->costs.class_count, 0));
    if (options_on(o, "hard-capacities"))
        RECORD_VIEW(&c->stored, "queue", c->queue, arcs);
    if (options_number(o, "elasticity") > 0 && (scheme || !options_is(o, "pivot", "base")))
        RECORD_VIEW(&c->stored, "trips_made", c->made, v->scenario->trips.volume.count);
    return NULL;
}

static void set_prices(case_verifier *c, bool empty)
{
    for (int a = 0; a < c->costs.arc_count; a++)
        c->price[a] =
            empty ? formula_time(verify_link(c, a), 0)
                  : formula_price(verify_link(c, a), c->flow[a], c->system) + verify_queue(c, a);
}

static failure *check_case(verifier *v, case_verifier *c, int scheme, json_t *findings)
{
    const options *o = v->scenario->options;
    TRY(open_case(v, c, scheme, case_prefix_of(scheme).text));
    TRY(verify_read_links(c));
    if (!scheme && options_number(o, "elasticity") > 0) {
        set_prices(c, !options_is(o, "pivot", "base"));
        TRY(search(v, c, c->price));
        COPY(v->reference_cost, v->least, v->scenario->trips.volume.count);
    }
    set_prices(c, false);
    TRY(check_flows(v, c, findings));
    TRY(check_stored_flows(c));
    TRY(verify_check_totals(c));
    TRY(verify_check_counts(c));
    TRY(verify_check_map(c));
    TRY(verify_check_trips(c));
    TRY(verify_check_skims(c));
    return check_lower_bound(v, c, findings);
}

/* The user equilibrium beside a system optimum is stored, but has no tables. */
static failure *check_anarchy(verifier *v, case_verifier *c)
{
    const json_t *summary = v->result->summary;
    const char *status = json_string_value(json_object_get(summary, "status"));
    bool unfinished = status && strcmp(status, "optimal") != 0;
    flow_figures found = {0};
    if (unfinished && isnan(summary_number(summary, "price_of_anarchy")))
        return NULL;
    if (!record_count(&v->result->solution, EQUILIBRIUM_PREFIX "flow")) {
        claims_note_unchecked(v->findings, "price_of_anarchy, whose equilibrium was not stored");
        return NULL;
    }
    TRY(open_case(v, c, 0, EQUILIBRIUM_PREFIX));
    TRY(path_join(&c->table_path, v->result->folder, "solution.h5"));
    set_prices(c, false);
    TRY(appraise(v, c, &found));
    if (!(found.relative_gap <= options_number(v->scenario->options, "gap") + GAP_TOLERANCE))
        return failure_new(WALRAS_BAD_INPUT, "%s: found a user equilibrium with a gap of %g",
                           c->table_path.text, found.relative_gap);
    double ratio =
        found.total_cost == 0 ? 1 : found.total_cost / summary_number(summary, "objective");
    return result_confirm_or_null(v->result, "price_of_anarchy", isfinite(ratio) ? ratio : NAN,
                                  VERIFY_TOLERANCE * fabs(ratio));
}

static failure *set_up(job *j, verifier *v)
{
    scenario *s = &v->inputs.scenario;
    v->scenario = s;
    TRY(scenario_read_network(j, s));
    TRY(scenario_read_trips(j, s));
    if (options_given(s->options, "counts"))
        TRY(counts_read(&v->inputs));
    const graph *g = &s->layout.roads;
    int *same = NULL, pairs = (int)s->trips.volume.count;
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

static failure *close_case(case_verifier *c, failure *failed)
{
    record_free(&c->stored);
    arena_free(&c->costs.memory);
    return failed;
}

static failure *check(job *j, verifier *v)
{
    TRY(set_up(j, v));
    const names *schemes = &v->scenario->plan.schemes;
    const json_t *rows = json_object_get(v->result->summary, "schemes");
    bool system = options_is(&j->options, "objective", "system");
    double limit = options_number(&j->options, "detour-limit");
    TRY(verify_check_schemes(v));
    for (int scheme = 0; scheme < names_count(schemes); scheme++) {
        case_verifier c = {v, .system = system, .detour_limit = limit, .claims = *v->result};
        c.claims.summary = scheme ? json_array_get(rows, (size_t)scheme) : c.claims.summary;
        if (scheme && json_is_null(json_object_get(c.claims.summary, "objective")))
            continue;
        failure *failed = close_case(&c, check_case(v, &c, scheme, scheme ? NULL : v->findings));
        TRY(scheme ? failure_prefix(failed, "scheme %s: ", names_at(schemes, scheme)) : failed);
    }
    case_verifier equilibrium = {v, .detour_limit = NAN};
    if (system)
        TRY(close_case(&equilibrium, check_anarchy(v, &equilibrium)));
    if (!options_on(&j->options, "path-flows"))
        claims_note_unchecked(v->findings, "each pair's own balance, which needs --path-flows");
    if (!isnan(limit))
        claims_note_unchecked(v->findings, "that the paths used keep the detour limit");
    return result_confirm_or_null(v->result, "relaxation", NAN, 0);
}

failure *traffic_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {result, findings, .inputs.job = j};
    failure *failed = check(j, &v);
    bounded_free(&v.search);
    scenario_free(&v.inputs.scenario);
    free(v.inputs.counts.at);
    free(v.inputs.counted_links.at);
    arena_free(&v.memory);
    return failed;
}
