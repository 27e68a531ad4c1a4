#include "problems/flow/solution.h"

#include "common/base/sum.h"
#include "workers/oracles/assignment/bpr.h"
#include "workers/oracles/assignment/kleinrock.h"

/* Packs this rank's routes in the problem's own numbers, with each route's links from first to
 * last. */
static failure *pack_routes(const flow_solver *t, record *to)
{
    const route_list *own = &t->routes;
    int *links = NULL;
    RECORD_PUT_LIST(to, "routes", own->routes);
    RECORD_ADD(to, "links", links, own->links.count);
    for (size_t k = 0; k < own->routes.count; k++) {
        const route *r = &own->routes.at[k];
        for (int i = r->length - 1; i >= 0; i--) {
            int a = own->links.at[r->first + (size_t)i];
            *links++ = t->pairs ? flow_link_of_price(t, a) : t->network_flows.graph.given_link[a];
        }
    }
    return NULL;
}

static failure *unpack_routes(flow_solver *t, const record *from)
{
    size_t bytes = record_count(from, "routes");
    const route *routes = record_view(from, "routes", FIELD_TEXT, bytes);
    const int *links = NULL;
    RECORD_VIEW(from, "links", links, record_count(from, "links"));
    for (const route *r = routes; r < routes + bytes / sizeof *r; r++) {
        int commodity = t->pairs ? t->pair_commodity.at[r->commodity] : r->commodity;
        TRY(routes_add(&t->solution, commodity, links + r->first, r->length, r->volume));
    }
    return NULL;
}

static failure *gather_routes(const comm *all, flow_solver *t, record *message)
{
    failure *failed = pack_routes(t, message);
    if (!failed && all->rank == 0)
        failed = routes_create(&t->solution, t->problem.commodity_count, 0);
    TRY(comm_agree(all, failed));
    routes_free(&t->routes);
    if (all->rank > 0)
        comm_send(all, 0, message);
    for (int rank = 0; all->rank == 0 && rank < all->size; rank++) {
        if (rank)
            failed = failure_first(failed, comm_receive(all, rank, message));
        failed = failed ? failed : unpack_routes(t, message);
    }
    return failed;
}

/* Fills link_flow, and link_cost with the linear cost on each link in all. */
static failure *load_links(flow_solver *t)
{
    const multiflow *f = &t->problem;
    const offer **offers = arena_take(&t->memory, f->tail.count, sizeof(offer *));
    NEED(offers);
    for (int k = 0; k < f->commodity_count; k++) {
        if (!k || !t->pairs)
            multiflow_offers_to(f, k, offers);
        FOR_ROUTES (r, &t->solution, k)
            for (const int *a = t->solution.links.at + r->first;
                 a < t->solution.links.at + r->first + r->length; a++) {
                t->link_flow[*a] += r->volume;
                t->link_cost[*a] += r->volume * offers[*a]->cost;
            }
    }
    return NULL;
}

/* The delay on link a. Its `second` is replaced by what one more unit of capacity would save. */
static curve_point delay_on(const flow_solver *t, int a)
{
    double flow = t->link_flow[a], capacity = flow_link_capacity(&t->problem, a),
           time = t->problem.offers.at[a].cost;
    if (capacity == 0)
        return (curve_point){0, NAN, NAN};
    bpr link = bpr_make(time, FLOW_BPR_B * time, capacity, FLOW_BPR_POWER);
    curve_point delay =
        t->cost == COST_BPR ? bpr_at(&link, 0, flow) : kleinrock_at(&capacity, 0, flow);
    double saved = t->cost == COST_BPR ? FLOW_BPR_POWER * fmax(delay.value - time * flow, 0)
                                       : flow * delay.first;
    delay.second = saved / capacity;
    return delay;
}

static void price_resources(flow_solver *t, const outcome *result)
{
    const multiflow *f = &t->problem;
    for (int i = 0; i < (t->pairs ? t->routing.graph.link_count : (int)f->capacity.count); i++) {
        int resource = t->pairs ? f->offers.at[flow_link_of_price(t, i)].resource : i;
        if (resource != NO_RESOURCE)
            t->resource_price[resource] = result->price[i];
    }
    for (int a = 0; a < multiflow_link_count(f); a++)
        t->link_capacity[a] = INFINITY;
    for (const offer *o = f->offers.at; o < f->offers.at + f->offers.count; o++)
        if (o->resource != NO_RESOURCE) {
            t->link_capacity[o->link] = f->capacity.at[o->resource];
            t->link_price[o->link] =
                t->link_capacity[o->link] > 0 ? t->resource_price[o->resource] : NAN;
        }
}

/* The objective is that of the routes as they will be written, not the master's sum. */
static failure *evaluate_routes(flow_solver *t, double gap, outcome *result)
{
    const multiflow *f = &t->problem;
    NEW(&t->memory, t->link_flow, f->tail.count);
    NEW(&t->memory, t->link_cost, f->tail.count);
    NEW(&t->memory, t->link_price, f->tail.count);
    NEW(&t->memory, t->link_capacity, f->tail.count);
    NEW(&t->memory, t->resource_price, f->capacity.count);
    TRY(load_links(t));
    price_resources(t, result);
    precise_sum objective = {0};
    for (int a = 0; a < multiflow_link_count(f); a++) {
        if (t->cost == COST_LINEAR) {
            sum_add(&objective, t->link_cost[a]);
            t->link_cost[a] = t->pairs ? f->offers.at[a].cost : t->link_cost[a] / t->link_flow[a];
            continue;
        }
        curve_point delay = delay_on(t, a);
        sum_add(&objective, delay.value);
        t->link_cost[a] = delay.first;
        t->link_price[a] = delay.second;
    }
    outcome_set_objective(result, sum_value(objective));
    if (result->status == WALRAS_OPTIMAL && !(result->last.gap <= gap))
        outcome_stall(result, "the paths as written leave a gap of %.3g", result->last.gap);
    return NULL;
}

failure *flow_collect_solution(flow_solver *t, const comm *all, double gap, outcome *result)
{
    record message = {0};
    failure *failed = gather_routes(all, t, &message);
    record_free(&message);
    return comm_agree(all, failed || all->rank > 0 ? failed : evaluate_routes(t, gap, result));
}
