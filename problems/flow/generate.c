/* Invents a flow problem on a planar mesh. The capacities are cut to fit the demand when it is
 * routed at other costs, so the problem is feasible, and its cheapest routes are not. */
#include "problems/flow/model.h"

#include "common/base/random.h"
#include "common/io/files.h"
#include "problems/flow/generate.h"
#include "workers/solvers/paths/dijkstra.h"

#include <math.h>

const option_spec FLOW_GENERATOR_OPTIONS[] = {
    {"nodes", OPTION_COUNT, OPTION_DEFINES, "N", "100", "about how many nodes"},
    {"commodities", OPTION_COUNT, OPTION_DEFINES, "N", NULL,
     "how many commodities (default: 5 per node)"},
    {0}};

enum { MOST_NODES = 10000000, MOST_DEMAND = 20 };

typedef struct mesh {
    int side, commodity_count;
    random_stream random;
    int_list tail, head, cost;
    int *origin, *destination, *demand;
    double *load; /* by link, at the other costs */
    arena memory;
} mesh;

static failure *join(mesh *m, int a, int b, double length)
{
    int cost = (int)(length * random_between(&m->random, 50, 150));
    for (int way = 0; way < 2; way++) {
        APPEND(m->tail, way ? b : a);
        APPEND(m->head, way ? a : b);
        APPEND(m->cost, cost);
    }
    return NULL;
}

static failure *lay_links(mesh *m)
{
    for (int v = 0; v < m->side * m->side; v++) {
        bool east = v % m->side + 1 < m->side, south = v / m->side + 1 < m->side;
        if (east)
            TRY(join(m, v, v + 1, 1));
        if (south)
            TRY(join(m, v, v + m->side, 1));
        if (east && south && random_below(&m->random, 2))
            TRY(join(m, v, v + m->side + 1, sqrt(2)));
    }
    return NULL;
}

static failure *route_demand(mesh *m)
{
    int nodes = m->side * m->side, links = (int)m->tail.count;
    graph g;
    dijkstra paths;
    double *other_cost = NULL;
    TRY(graph_create(&g, &m->memory, nodes, links, m->tail.at, m->head.at, NULL));
    TRY(dijkstra_create(&paths, &m->memory, &g));
    NEW(&m->memory, other_cost, links);
    NEW(&m->memory, m->load, links);
    NEW(&m->memory, m->origin, m->commodity_count);
    NEW(&m->memory, m->destination, m->commodity_count);
    NEW(&m->memory, m->demand, m->commodity_count);
    for (int k = 0; k < m->commodity_count; k++) {
        int origin = m->origin[k] = (int)((int64_t)k * nodes / m->commodity_count);
        if (!k || origin != m->origin[k - 1]) {
            for (int a = 0; a < links; a++)
                other_cost[a] = m->cost.at[g.given_link[a]] * random_between(&m->random, 1, 2);
            dijkstra_run(&paths, other_cost, origin);
        }
        m->destination[k] = (origin + 1 + random_below(&m->random, nodes - 1)) % nodes;
        m->demand[k] = 1 + random_below(&m->random, MOST_DEMAND);
        for (int v = m->destination[k]; v != origin; v = g.tail[paths.link_into[v]])
            m->load[g.given_link[paths.link_into[v]]] += m->demand[k];
    }
    return NULL;
}

static void print_mesh(FILE *file, const void *context)
{
    const mesh *m = context;
    fprintf(file, "%d\n%zu\n%d\n", m->side * m->side, m->tail.count, m->commodity_count);
    for (size_t a = 0; a < m->tail.count; a++)
        fprintf(file, "%d %d %d %.0f\n", m->tail.at[a] + 1, m->head.at[a] + 1, m->cost.at[a],
                1.2 * m->load[a] + MOST_DEMAND);
    for (int k = 0; k < m->commodity_count; k++)
        fprintf(file, "%d %d %d\n", m->origin[k] + 1, m->destination[k] + 1, m->demand[k]);
}

static failure *build_and_write(mesh *m, const char *folder, const notifier *written)
{
    TRY(lay_links(m));
    TRY(route_demand(m));
    TRY(file_write(folder, "mesh.txt", print_mesh, m));
    notify(written, "%s/mesh.txt", folder);
    return NULL;
}

failure *flow_generate(const options *o, const char *folder, const notifier *written)
{
    int nodes = options_integer(o, "nodes", 0);
    if (nodes > MOST_NODES || options_integer(o, "commodities", 0) > FLOW_MOST)
        return failure_new(WALRAS_BAD_INPUT, "a mesh has at most %d nodes and %d commodities",
                           MOST_NODES, FLOW_MOST);
    mesh m = {.side = (int)fmax(2, round(sqrt(nodes))),
              .commodity_count = options_integer(o, "commodities", 5 * nodes),
              .random = {(uint64_t)options_integer(o, "seed", 0)}};
    failure *failed = build_and_write(&m, folder, written);
    free(m.tail.at);
    free(m.head.at);
    free(m.cost.at);
    arena_free(&m.memory);
    return failed;
}
