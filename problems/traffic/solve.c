/* Solves one case: builds its instance and its decomposition, and runs the master. */
#include "problems/traffic/study.h"

#include "common/base/sum.h"
#include "workers/oracles/assignment/constrained_routing.h"
#include "workers/oracles/assignment/kleinrock.h"

enum { LINKS_NAMED = 8 };

/* prove_overflow multiplies an arc's price by this to get its toll. */
static const double PROVING_TOLL = 1e10;

typedef struct case_run {
    traffic_study *study;
    const traffic_settings *asked;
    run_spec spec;
    case_instance own, *instance; /* the base's is the study's, and lasts */
    route_list routes;
    analysis analysis;
    constrained_routing fair;
    double most_value;
    decomposition problem;
    arena memory;
} case_run;

static const double *by_arc(const traffic_study *t, const record *results, const char *name)
{
    return record_view(results, name, FIELD_DOUBLE, (size_t)t->routing.graph.link_count);
}

static failure *pack(case_run *r)
{
    traffic_study *t = r->study;
    road_case c;
    failure *failed = case_create(&c, &t->scenario, r->spec.scheme);
    const double *time =
        r->asked->detour_by == DETOUR_EQUILIBRIUM ? by_arc(t, &t->equilibrium, "time") : NULL;
    failed = failed ? failed : instance_pack(r->instance, &c, &t->routing.graph, time);
    arena_free(&c.memory);
    return failed;
}

static failure *share(case_run *r)
{
    traffic_study *t = r->study;
    const comm *all = t->asked.comm;
    char where[128] = "";
    traffic_settings quiet = t->asked; /* a second run of the base has nothing new to warn of */
    quiet.warnings = r->spec.equilibrium ? &(notifier){0} : quiet.warnings;
    if (all->rank == 0 && r->spec.scheme)
        snprintf(where, sizeof where,
                 "scheme %.100s: ", names_at(&t->scenario.plan.schemes, r->spec.scheme));
    TRY(comm_agree(all, all->rank == 0 ? pack(r) : NULL));
    return build_instance(r->instance, &quiet, &t->routing, t->first_pair, &t->scenario, where);
}

/* Finds the least cost of each pair at the given prices, or on the empty network if there are
 * none. */
static failure *find_least_costs(case_run *r, const case_instance *p, const double *price,
                                 double **least)
{
    traffic_study *t = r->study;
    int arcs = t->routing.graph.link_count, pairs = t->first_pair[t->class_count];
    double *free_flow = NULL;
    NEW(&r->memory, free_flow, arcs);
    for (int a = 0; a < arcs; a++)
        free_flow[a] = delay_integral_at(p->delays, a, 0).first;
    NEW(&t->memory, *least, pairs);
    for (int k = 0; k < p->class_count; k++)
        TRY(assignment_least_costs(&t->assignment, &p->classes[k], price ? price : free_flow,
                                   *least));
    return NULL;
}

static failure *make_elastic(case_run *r)
{
    traffic_study *t = r->study;
    case_instance *p = r->instance;
    bool about_base = r->asked->pivot_about_base;
    double elasticity = r->asked->elasticity;
    if (elasticity == 0 || (about_base && !r->spec.scheme))
        return NULL;
    if (!t->reference_cost)
        TRY(find_least_costs(r, r->spec.scheme ? &t->base : p, about_base ? t->base_price : NULL,
                             &t->reference_cost));
    for (trip_class *c = p->classes; c < p->classes + p->class_count; c++) {
        c->elasticity = elasticity;
        c->reference_cost = t->reference_cost;
        NEW(&p->memory, c->made, c->demand.first[c->demand.origin_count]);
    }
    return NULL;
}

/* Sets up the analyses that the options ask for. `wanted` stays NULL if there are none. */
static failure *ask_for_analysis(case_run *r, analysis **wanted)
{
    const traffic_study *t = r->study;
    const case_instance *p = r->instance;
    analysis_request request = {t->class_count, t->first_pair[t->class_count],
                                sum_of(p->loaded, p->class_count) * exp(p->classes->elasticity),
                                .class_flows = t->class_count > 1, .trips_made = p->classes->made};
    if (!r->spec.equilibrium) {
        request.turns = r->asked->turn_flows;
        request.selection_count = t->selection_count;
        request.selected = t->selected;
        request.routes = r->asked->path_flows ? &r->routes : NULL;
    }
    if (!request.class_flows && !request.trips_made && !request.turns && !request.selection_count &&
        !request.routes)
        return NULL;
    if (request.routes)
        TRY(routes_create(&r->routes, request.pair_count, t->routing.graph.node_count));
    *wanted = &r->analysis;
    return analysis_create(&r->analysis, &t->routing.graph, request);
}

static double limit_on(const decomposition *d, int a)
{
    return fmin(d->capacities ? d->capacities[a] : INFINITY,
                d->smooth.true_up_to ? d->smooth.true_up_to[a] : INFINITY);
}

/* No flow within the limits costs more than all arcs full: a bound above that proves that there is
 * no such flow. Elastic demand always fits. */
static failure *impose_limits(case_run *r)
{
    const case_instance *p = r->instance;
    decomposition *d = &r->problem;
    double total = sum_of(p->loaded, p->class_count), *least = NULL;
    d->capacities = p->ceilings;
    if (!d->capacities && !d->smooth.true_up_to)
        return NULL;
    r->most_value = 1;
    for (int a = 0; a < d->price_count; a++) {
        double full = fmin(total, limit_on(d, a)), highest = 0;
        for (const trip_class *c = p->classes; c < p->classes + p->class_count; c++)
            highest = fmax(highest, isinf(surcharge_on(c, &a, 1)) ? 0 : surcharge_on(c, &a, 1));
        r->most_value += d->smooth.at(d->smooth.context, a, full).value + highest * full;
    }
    d->most_value = p->classes->made ? NULL : &r->most_value;

    int pairs = r->study->first_pair[p->class_count];
    TRY(find_least_costs(r, p, NULL, &least));
    double sum = least ? sum_of(least, pairs) : 0;
    d->typical_price = sum > 0 ? sum / pairs : 1;
    return NULL;
}

/* On rank 0: a scheme starts from the base's flows, and the base from those of --warm-start. */
static failure *start_warm(case_run *r)
{
    const traffic_study *t = r->study;
    const graph *g = &t->routing.graph;
    const double *flow = by_arc(t, t->results, "flow");
    const double *given[] = {flow ? flow : t->start, by_arc(t, t->results, "queue")};
    const double **sorted[] = {&r->problem.start, &r->problem.first_multipliers};
    for (size_t i = 0; i < COUNT_OF(given) && given[i]; i++) {
        double *copy = NULL;
        NEW(&r->memory, copy, g->link_count);
        for (int a = 0; a < g->link_count; a++)
            copy[a] = given[i][g->given_link[a]];
        *sorted[i] = copy;
    }
    return NULL;
}

static failure *decompose(case_run *r)
{
    traffic_study *t = r->study;
    case_instance *p = r->instance;
    bool system = r->asked->system_optimum && !r->spec.equilibrium;
    assignment_case routed = {p->classes, .refine = r->asked->refine, .keep = r->spec.keep,
                              .in_series = r->spec.in_series};
    TRY(make_elastic(r));
    TRY(delay_term(&routed.cost, &p->memory, p->delays, t->routing.graph.link_count, system));
    TRY(ask_for_analysis(r, &routed.analysis));
    if (p->normal_length && !r->spec.equilibrium)
        TRY(constrained_routing_create(&r->fair, &t->assignment, routed, p->normal_length,
                                       r->asked->detour_limit, &r->problem));
    else
        assignment_set_case(&t->assignment, routed, &r->problem);
    TRY(impose_limits(r));
    return t->asked.comm->rank == 0 ? start_warm(r) : NULL;
}

/* Names the links that are furthest over their limit, by what the excess is worth. */
static failure *explain_overflow(const case_run *r, const outcome *result)
{
    const traffic_study *t = r->study;
    const road_network *n = &t->scenario.network;
    const decomposition *d = &r->problem;
    char links[MESSAGE_SIZE / 2] = "";
    double last = INFINITY;
    for (int named = 0; named < LINKS_NAMED; named++) {
        double most = 0;
        int worst = -1;
        for (int a = 0; a < d->price_count; a++) {
            double worth = (result->quantity[a] - limit_on(d, a)) * result->price[a];
            worth *= 1 + 1e-15 * a; /* breaks ties */
            if (worth > most && worth < last)
                most = worth, worst = a;
        }
        if (worst < 0)
            break;
        const road_link *link = &n->links.at[t->routing.graph.given_link[worst]];
        snprintf(links + strlen(links), sizeof links - strlen(links), "%s%.40s>%.40s",
                 named ? ", " : "", names_at(&n->node_ids, link->from),
                 names_at(&n->node_ids, link->to));
        last = most;
    }
    return failure_new(WALRAS_INFEASIBLE,
                       "the trips do not fit within the capacities; they overflow most on %s",
                       links);
}

/* Tolls on the overflowing arcs prove that the trips do not fit if, on their cheapest paths, they
 * would pay more than those arcs can collect within their limits. The tolls are so high that all
 * other costs, which `most_value` bounds, hardly count. */
static failure *prove_overflow(case_run *r, const outcome *result, bool *proven)
{
    const decomposition *d = &r->problem;
    const case_instance *p = r->instance;
    double *toll = NULL, *least = NULL, collected = 0, paid = 0;
    NEW(&r->memory, toll, d->price_count);
    for (int a = 0; a < d->price_count; a++)
        if (result->quantity[a] > limit_on(d, a)) {
            toll[a] = PROVING_TOLL * result->price[a];
            collected += toll[a] * limit_on(d, a);
        }
    TRY(find_least_costs(r, p, toll, &least));
    for (const trip_class *c = p->classes; least && c < p->classes + p->class_count; c++)
        for (int k = 0; k < c->demand.first[c->demand.origin_count]; k++)
            paid += c->demand.volume[k] * least[c->demand.given_pair[k]];
    *proven = paid > (1 + 1 / PROVING_TOLL) * collected + r->most_value;
    return NULL;
}

/* Reports trips that do not fit. A delay function with a pole is extended beyond it, so the run
 * can converge to flows at which the true cost is infinite. */
static failure *diagnose_overflow(case_run *r, const settings *s, outcome *result, failure *failed)
{
    const comm *all = r->study->asked.comm;
    bool beyond_pole = all->rank == 0 && !failed && !result->solved && !r->problem.capacities &&
                       result->status == WALRAS_STALLED && result->last.relative_gap <= s->gap;
    bool proven = failed && failed->status == WALRAS_UNBOUNDED;
    if (beyond_pole)
        outcome_stall(
            result,
            "some links would be over %g%% full, where their delay function is out of reach",
            100 * KLEINROCK_TRUE_UP_TO);
    if (!failed)
        TRY(comm_agree(
            all, beyond_pole && r->problem.most_value ? prove_overflow(r, result, &proven) : NULL));
    if (!comm_any(all, proven))
        return failed;
    failure_free(failed);
    return comm_agree(all, all->rank == 0 ? explain_overflow(r, result) : NULL);
}

static failure *put_solution(const case_run *r, const outcome *result, record *results)
{
    const graph *g = &r->study->routing.graph;
    const case_instance *p = r->instance;
    RECORD_PUT(results, "loaded", p->loaded, p->class_count);
    RECORD_PUT(results, "dropped", p->dropped, p->class_count);
    TRY(results_put_by_arc(results, "flow", g, result->quantity, 1));
    TRY(results_put_by_arc(results, "bound_price", g, result->price, 1));
    return results_put_by_arc(results, "queue", g, result->multiplier, 1);
}

/* Demand that pivots about the base needs its prices on every rank. */
static failure *keep_base_prices(case_run *r, const outcome *result)
{
    traffic_study *t = r->study;
    const comm *all = t->asked.comm;
    const smooth_term *cost = &r->problem.smooth;
    int arcs = r->problem.price_count;
    t->base_price = arena_take(&t->memory, (size_t)arcs, sizeof *t->base_price);
    TRY(comm_agree(all, t->base_price ? NULL : failure_no_memory()));
    for (int a = 0; all->rank == 0 && t->base_price && a < arcs; a++)
        t->base_price[a] = cost->at(cost->context, a, result->quantity[a]).first +
                           (result->multiplier ? result->multiplier[a] : 0);
    comm_copy(all, 0, t->base_price, (size_t)arcs);
    return NULL;
}

static failure *run(case_run *r, const settings *s, outcome *result, record *results)
{
    traffic_study *t = r->study;
    const comm *all = t->asked.comm;
    TRY(share(r));
    TRY(comm_agree(all, decompose(r)));
    TRY(diagnose_overflow(r, s, result, master_solve(all, &r->problem, s, result)));
    if (!result->solved)
        return NULL;
    TRY(comm_agree(all, all->rank == 0 ? put_solution(r, result, results) : NULL));
    if (r->instance == &t->base && r->asked->pivot_about_base)
        TRY(keep_base_prices(r, result));
    return r->analysis.graph ? results_gather(all, &r->analysis, &t->scenario.layout, results)
                             : NULL;
}

failure *solve_case(traffic_study *t, run_spec which, const settings *s, outcome *result,
                    record *results)
{
    case_run r = {t, &t->asked, which, .instance = NULL};
    r.instance = which.scheme || which.equilibrium ? &r.own : &t->base;
    failure *failed = run(&r, s, result, results);
    constrained_routing_free(&r.fair);
    routes_free(&r.routes);
    arena_free(&r.analysis.memory);
    instance_free(&r.own);
    arena_free(&r.memory);
    return failed;
}
