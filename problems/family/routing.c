#include "problems/family/routing.h"

routing_options routing_options_of(job *j)
{
    return (routing_options){options_text(&j->options, "kernel"),
                             options_is(&j->options, "paths", "dijkstra"), &j->problem};
}

failure *routing_put_network(routing *r, int node_count, int link_count, const int *tail,
                             const int *head)
{
    RECORD_PUT(&r->network, "node_count", &node_count, 1);
    RECORD_PUT(&r->network, "tail", tail, link_count);
    RECORD_PUT(&r->network, "head", head, link_count);
    return NULL;
}

failure *routing_put_pairs(routing *r, int count, const int *from, const int *to,
                           const double *volume)
{
    RECORD_PUT(&r->pairs, "from", from, count);
    RECORD_PUT(&r->pairs, "to", to, count);
    RECORD_PUT(&r->pairs, "volume", volume, count);
    return NULL;
}

static failure *make_graph(routing *r, const int *number)
{
    int nodes = 0, links = (int)record_count(&r->network, "tail");
    const int *tail = NULL, *head = NULL;
    RECORD_GET(&r->network, "node_count", &nodes, 1);
    RECORD_VIEW(&r->network, "tail", tail, links);
    RECORD_VIEW(&r->network, "head", head, links);
    return graph_create(&r->graph, &r->memory, nodes, links, tail, head, number);
}

/* The order is part of a checkpoint: another version of METIS might choose another. */
static failure *order_nodes(routing *r, record *problem)
{
    int *number = NULL;
    if (problem->count)
        return NULL;
    TRY(make_graph(r, NULL));
    RECORD_ADD(problem, "node_order", number, r->graph.node_count);
    return graph_dissect(&r->graph, number);
}

static failure *check_order(routing *r, const int *number, int count)
{
    bool *taken = NULL;
    NEW(&r->memory, taken, count);
    for (int v = 0; v < count; v++) {
        if (number[v] < 0 || number[v] >= count || taken[number[v]])
            return record_lacks("node_order");
        taken[number[v]] = true;
    }
    return NULL;
}

static failure *build(routing *r, int rank, routing_options asked)
{
    r->method.dijkstra = asked.dijkstra;
    r->method.kernels = lanes_kernels(asked.kernel);
    if (!r->method.kernels)
        return failure_new(WALRAS_BAD_INPUT, "the processor of rank %d cannot run --kernel %s",
                           rank, asked.kernel);

    int nodes = 0, count = (int)record_count(&r->pairs, "volume");
    const int *number = NULL, *from = NULL, *to = NULL;
    const double *volume = NULL;
    RECORD_GET(&r->network, "node_count", &nodes, 1);
    RECORD_VIEW(asked.saved, "node_order", number, nodes);
    RECORD_VIEW(&r->pairs, "from", from, count);
    RECORD_VIEW(&r->pairs, "to", to, count);
    RECORD_VIEW(&r->pairs, "volume", volume, count);
    TRY(check_order(r, number, nodes));
    TRY(make_graph(r, number));
    TRY(demand_create(&r->demand, &r->memory, &r->graph, count, from, to, volume, number));
    record_free(&r->pairs);
    return NULL;
}

failure *routing_share(routing *r, const comm *t, routing_options asked,
                       routing_reader *read_network, routing_reader *read_pairs, void *state)
{
    int last = t->size - 1;
    TRY(comm_agree(t, t->rank == 0 ? read_network(state) : NULL));
    TRY(comm_agree(t, comm_broadcast(t, 0, &r->network)));
    TRY(comm_agree(t, comm_broadcast(t, 0, asked.saved)));

    failure *failed = t->rank == 0 ? read_pairs(state) : NULL;
    if (!failed && t->rank == last)
        failed = order_nodes(r, asked.saved);
    TRY(comm_agree(t, failed));
    TRY(comm_agree(t, comm_broadcast(t, last, asked.saved)));
    TRY(comm_agree(t, comm_broadcast(t, 0, &r->pairs)));
    return comm_agree(t, build(r, t->rank, asked));
}

void routing_free(routing *r)
{
    record_free(&r->network);
    record_free(&r->pairs);
    arena_free(&r->memory);
}
