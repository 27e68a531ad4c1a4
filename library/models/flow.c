#include "include/walras/flow.h"

#include "library/models/arrays.h"
#include "problems/flow/flow.h"
#include "problems/flow/io.h"
#include "problems/flow/solve.h"

#include <float.h>

static failure *add_links(const record *given, multiflow *f)
{
    const int *from = arrays_integers(given, "from"), *to = arrays_integers(given, "to");
    const double *cost = arrays_reals(given, "cost"), *capacity = arrays_reals(given, "capacity");
    int count = (int)record_count(given, "from");
    f->node_count = *arrays_integers(given, "nodes");
    for (int a = 0; a < count; a++) {
        int resource = isfinite(capacity[a]) ? (int)f->capacity.count : NO_RESOURCE;
        APPEND(f->tail, from[a]);
        APPEND(f->head, to[a]);
        if (resource != NO_RESOURCE)
            APPEND(f->capacity, capacity[a]);
        APPEND(f->offers, (offer){a, EVERY_COMMODITY, resource, cost[a], INFINITY});
    }
    return NULL;
}

static failure *build(const job *j, const record *given, multiflow *f)
{
    TRY(arrays_need(given, "volume", "walras_flow_set_commodities"));
    TRY(add_links(given, f));
    const int *origin = arrays_integers(given, "origin"),
              *destination = arrays_integers(given, "destination");
    const double *volume = arrays_reals(given, "volume");
    size_t count = record_count(given, "volume");
    TRY(check_integers("origin", origin, count, 0, f->node_count - 1));
    TRY(check_integers("destination", destination, count, 0, f->node_count - 1));
    f->commodity_count = (int)count;
    for (int k = 0; k < f->commodity_count; k++)
        if (origin[k] != destination[k] && volume[k] > 0) {
            APPEND(f->supplies, (node_supply){origin[k], k, volume[k]});
            APPEND(f->supplies, (node_supply){destination[k], k, -volume[k]});
        }
    return flow_complete(j, f, "the links");
}

static failure *start_from(flow_solver *t, const double *kept, decomposition *d)
{
    double *start = NULL;
    NEW(&t->memory, start, d->price_count);
    flow_start_from(t, kept, start, d->price_count);
    d->start = start;
    return NULL;
}

static failure *load(void *data, job *j, void *state, decomposition *d)
{
    warm_arrays *w = data;
    flow_solver *t = state;
    const multiflow *f = &t->problem;
    const double *kept = NULL;
    t->cost = flow_cost_of(j);
    t->routable_share = NAN;
    TRY(arrays_share(j, &w->given, "nodes", "walras_flow_set_links"));
    TRY(comm_agree(j->comm, build(j, &w->given, &t->problem)));
    TRY(flow_set_up(t, j->comm, routing_options_of(j), job_refines(j), d));
    int count = (int)(t->cost == COST_LINEAR ? f->capacity.count : f->tail.count);
    TRY(warm_start_find(j, w, options_text(&j->options, "cost"), count, &kept));
    return comm_agree(j->comm, kept ? start_from(t, kept, d) : NULL);
}

typedef struct path_table {
    int_list commodity, first, links;
    double_list flow;
} path_table;

static failure *put_paths(const flow_solver *t, path_table *p, record *arrays)
{
    APPEND(p->first, 0);
    for (int k = 0; k < t->problem.commodity_count; k++)
        FOR_ROUTES (r, &t->solution, k) {
            for (int i = 0; i < r->length; i++)
                APPEND(p->links, t->solution.links.at[r->first + (size_t)i]);
            APPEND(p->commodity, k);
            APPEND(p->flow, r->volume);
            APPEND(p->first, (int)p->links.count);
        }
    RECORD_PUT(arrays, "path_flow", p->flow.at, p->flow.count);
    RECORD_PUT(arrays, "path_commodity", p->commodity.at, p->commodity.count);
    RECORD_PUT(arrays, "first_link", p->first.at, p->first.count);
    RECORD_PUT(arrays, "path_links", p->links.at, p->links.count);
    return NULL;
}

static failure *collect(void *data, const job *j, void **state, const outcome *result,
                        record *arrays)
{
    const flow_solver *t = *state;
    int links = multiflow_link_count(&t->problem);
    if (j->comm->rank > 0 || !result->solved)
        return NULL;
    RECORD_PUT(arrays, "flow", t->link_flow, links);
    RECORD_PUT(arrays, "cost", t->link_cost, links);
    RECORD_PUT(arrays, "price", t->link_price, links);
    bool linear = t->cost == COST_LINEAR;
    TRY(warm_start_keep(data, options_text(&j->options, "cost"),
                        linear ? t->resource_price : t->link_flow,
                        linear ? (int)t->problem.capacity.count : links));
    path_table p = {0};
    failure *failed = put_paths(t, &p, arrays);
    void *lists[] = {p.commodity.at, p.first.at, p.links.at, p.flow.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    return failed;
}

static const model_kind KIND = {&FLOW,   sizeof(warm_arrays), "format", load,
                                collect, warm_arrays_free};

walras_model *walras_flow_create(void)
{
    return model_new(&KIND);
}

static failure *put_links(record *fresh, int nodes, int links, const int *from, const int *to,
                          const double *cost, const double *capacity)
{
    size_t count = (size_t)links;
    TRY(check_count("the number of nodes", nodes, 1, FLOW_MOST));
    TRY(check_count("the number of links", links, 1, FLOW_MOST));
    TRY(check_integers("from", from, count, 0, nodes - 1));
    TRY(check_integers("to", to, count, 0, nodes - 1));
    TRY(check_reals("cost", cost, count, 0, DBL_MAX));
    TRY(check_reals("capacity", capacity, capacity ? count : 0, 0, INFINITY));
    RECORD_PUT(fresh, "nodes", &nodes, 1);
    RECORD_PUT(fresh, "from", from, count);
    RECORD_PUT(fresh, "to", to, count);
    RECORD_PUT(fresh, "cost", cost, count);
    return arrays_put_or_fill(fresh, "capacity", capacity, links, INFINITY);
}

walras_status walras_flow_set_links(walras_model *m, int nodes, int links, const int *from,
                                    const int *to, const double *cost, const double *capacity)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh, failed ? failed : put_links(&fresh, nodes, links, from, to, cost, capacity));
}

static failure *put_commodities(record *to, int count, const int *origin, const int *destination,
                                const double *volume)
{
    TRY(check_count("the number of commodities", count, 1, FLOW_MOST));
    TRY(check_integers("origin", origin, (size_t)count, 0, FLOW_MOST));
    TRY(check_integers("destination", destination, (size_t)count, 0, FLOW_MOST));
    TRY(check_reals("volume", volume, (size_t)count, 0, DBL_MAX));
    RECORD_PUT(to, "origin", origin, count);
    RECORD_PUT(to, "destination", destination, count);
    RECORD_PUT(to, "volume", volume, count);
    return NULL;
}

walras_status walras_flow_set_commodities(walras_model *m, int count, const int *origin,
                                          const int *destination, const double *volume)
{
    record fresh = {0};
    failure *failed = model_check_kind(m, &KIND);
    return warm_arrays_set(
        m, &fresh, failed ? failed : put_commodities(&fresh, count, origin, destination, volume));
}
