#include "tests/support/check.h"

#include "common/base/random.h"
#include "workers/solvers/paths/loader.h"

enum { MOST_NODES = 48, MOST_LINKS = 160 };

static const char *const KERNELS[] = {"portable", "avx2", "avx512"};

/* Random links, so with loops, parallel links, dead ends and lone nodes; a third of them free. */
typedef struct maze {
    graph graph;
    double price[MOST_LINKS];
    double shortest[MOST_NODES][MOST_NODES];
    arena memory;
} maze;

static void floyd_warshall(maze *m)
{
    const graph *g = &m->graph;
    for (int v = 0; v < g->node_count; v++)
        for (int w = 0; w < g->node_count; w++)
            m->shortest[v][w] = v == w ? 0 : INFINITY;
    for (int a = 0; a < g->link_count; a++)
        m->shortest[g->tail[a]][g->head[a]] =
            fmin(m->shortest[g->tail[a]][g->head[a]], m->price[a]);
    for (int k = 0; k < g->node_count; k++)
        for (int v = 0; v < g->node_count; v++)
            for (int w = 0; w < g->node_count; w++)
                m->shortest[v][w] = fmin(m->shortest[v][w], m->shortest[v][k] + m->shortest[k][w]);
}

static void reprice(maze *m, random_stream *random)
{
    for (int a = 0; a < m->graph.link_count; a++) {
        const double choices[] = {0, 0, 1e-18, 0.1, 0.3, random_between(random, 0, 10)};
        m->price[a] = choices[random_below(random, COUNT_OF(choices))];
    }
    floyd_warshall(m);
}

static void make_maze(maze *m, random_stream *random)
{
    int nodes = 1 + random_below(random, MOST_NODES), links = 1 + random_below(random, MOST_LINKS);
    int tail[MOST_LINKS], head[MOST_LINKS], number[MOST_NODES];
    for (int a = 0; a < links; a++) {
        tail[a] = random_below(random, nodes);
        head[a] = random_below(random, nodes);
    }
    m->memory = (arena){0};
    assert_succeeds(graph_create(&m->graph, &m->memory, nodes, links, tail, head, NULL));
    assert_succeeds(graph_dissect(&m->graph, number));
    assert_succeeds(graph_create(&m->graph, &m->memory, nodes, links, tail, head, number));
    reprice(m, random);
}

static int search_from_random_origins(router *r, const maze *m, random_stream *random)
{
    int origins[LANES], count = 1 + random_below(random, LANES);
    for (int lane = 0; lane < count; lane++)
        origins[lane] = random_below(random, m->graph.node_count);
    assert_succeeds(router_set_prices(r, m->price));
    router_search(r, origins, count);
    return count;
}

static void expect_shortest_paths(router *r, const maze *m, int lane)
{
    int origin = r->origins[lane];
    for (int v = 0; v < m->graph.node_count; v++) {
        assert_near(r->distance[v].at[lane], m->shortest[origin][v], 1e-12);
        if (isinf(m->shortest[origin][v]))
            continue;
        double length = 0;
        for (int w = v, steps = 0; w != origin; steps++) {
            int link = router_link_into(r, lane, w);
            assert_in_range(link, m->graph.first_in[w], m->graph.first_in[w + 1] - 1);
            assert_true(steps < m->graph.node_count);
            length += m->price[link];
            w = m->graph.tail[link];
        }
        assert_near(length, m->shortest[origin][v], 1e-11);
    }
}

TEST(hierarchy_and_dijkstra_agree_with_brute_force)
{
    random_stream random = {4};
    for (int round = 0; round < 400; round++) {
        maze m;
        router r;
        make_maze(&m, &random);
        assert_succeeds(router_create(&r, &m.graph,
                                      (path_method){lanes_kernels("auto"), round % 4 == 0}, 1000));
        assert_int_equal(r.has_hierarchy, round % 4 != 0);
        for (int again = 0; again < 3; again++) {
            reprice(&m, &random);
            int count = search_from_random_origins(&r, &m, &random);
            if (again == 1)
                router_grow_trees(&r);
            for (int lane = 0; lane < count; lane++)
                expect_shortest_paths(&r, &m, lane);
        }
        router_free(&r);
        arena_free(&m.memory);
    }
}

/* What every kernel gives on one maze. */
typedef struct kernel_results {
    lanes distance[MOST_NODES], flow[MOST_LINKS], least;
    int tree[MOST_NODES][LANES];
    costly_link costly[MOST_LINKS + 1];
    double total[MOST_LINKS], excess, least_sum;
} kernel_results;

static void run_kernels(const lane_kernels *kernels, const maze *m, random_stream random,
                        kernel_results *out)
{
    router r;
    lanes empty = {{0}}, *flow[MOST_LINKS];
    int links[MOST_LINKS], used = 0;
    memset(out, 0, sizeof *out);
    assert_succeeds(router_create(&r, &m->graph, (path_method){kernels, false}, 1000));
    search_from_random_origins(&r, m, &random);
    router_grow_trees(&r);
    COPY(out->distance, r.distance, m->graph.node_count);
    COPY(out->tree, r.tree, m->graph.node_count);
    for (int a = 0; a < m->graph.link_count; a++) {
        flow[a] = a % 5 == 4 ? &empty : &out->flow[links[used++] = a];
        for (int lane = 0; flow[a] != &empty && lane < LANES; lane++)
            flow[a]->at[lane] = random_below(&random, 50) ? random_between(&random, 0, 1) : 0;
    }
    kernels->measure_excess(&m->graph, m->price, r.distance, flow, &empty, out->total, out->costly,
                            &out->excess);
    out->least_sum = kernels->least(flow, links, (used + 1) / 2, &out->least);
    kernels->subtract(flow, links, (used + 1) / 2, &out->least);
    kernels->add(flow, links + used / 2, used / 2, &out->least);
    router_free(&r);
}

TEST(vector_kernels_give_the_bits_of_the_portable_one)
{
    static kernel_results plain, wide;
    if (!lanes_kernels("avx2"))
        skip();
    random_stream random = {5};
    for (int round = 0; round < 100; round++) {
        maze m;
        make_maze(&m, &random);
        run_kernels(lanes_kernels(KERNELS[0]), &m, random, &plain);
        for (size_t k = 1; k < COUNT_OF(KERNELS) && lanes_kernels(KERNELS[k]); k++) {
            run_kernels(lanes_kernels(KERNELS[k]), &m, random, &wide);
            assert_memory_equal(&plain, &wide, sizeof plain);
        }
        arena_free(&m.memory);
    }
}

TEST(a_graph_without_separators_falls_back_on_dijkstra)
{
    enum { NODES = 2000, LINKS = 10 * NODES };
    static int tail[LINKS], head[LINKS], number[NODES];
    random_stream random = {6};
    for (int a = 0; a < LINKS; a++) {
        tail[a] = a % NODES;
        head[a] = random_below(&random, NODES);
    }
    arena memory = {0};
    graph g;
    router r;
    assert_succeeds(graph_create(&g, &memory, NODES, LINKS, tail, head, NULL));
    assert_succeeds(graph_dissect(&g, number));
    assert_succeeds(graph_create(&g, &memory, NODES, LINKS, tail, head, number));
    assert_succeeds(router_create(&r, &g, (path_method){lanes_kernels("auto"), false}, 50));
    assert_false(r.has_hierarchy);
    router_free(&r);
    arena_free(&memory);
}

TEST(pairs_are_connected_where_brute_force_finds_a_path)
{
    static int from[MOST_NODES * MOST_NODES], to[MOST_NODES * MOST_NODES];
    static bool connected[MOST_NODES * MOST_NODES];
    random_stream random = {7};
    for (int round = 0; round < 200; round++) {
        maze m;
        make_maze(&m, &random);
        int n = m.graph.node_count;
        for (int p = 0; p < n * n; p++) {
            from[p] = p / n;
            to[p] = p % n;
        }
        assert_succeeds(demand_check_paths(&m.graph, n * n, from, to, connected));
        for (int p = 0; p < n * n; p++)
            assert_int_equal(connected[p], m.shortest[from[p]][to[p]] < INFINITY);
        arena_free(&m.memory);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hierarchy_and_dijkstra_agree_with_brute_force),
        cmocka_unit_test(vector_kernels_give_the_bits_of_the_portable_one),
        cmocka_unit_test(a_graph_without_separators_falls_back_on_dijkstra),
        cmocka_unit_test(pairs_are_connected_where_brute_force_finds_a_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
