#include "tests/support/check.h"

#include "common/base/random.h"
#include "workers/oracles/multiflow/mincost.h"
#include "workers/solvers/paths/routes.h"

enum { NODES = 4, LINKS = 7, MOST_CAPACITY = 2 };

/* With whole numbers as data, some optimal flow is whole. Tries them all. */
static double cheapest_by_brute_force(const mincost *m)
{
    double best = INFINITY;
    for (int code = 0; code < (int)pow(MOST_CAPACITY + 1, LINKS); code++) {
        double surplus[NODES], cost = 0;
        COPY(surplus, m->supply, NODES);
        for (int a = 0, left = code; a < LINKS; a++, left /= MOST_CAPACITY + 1) {
            int flow = left % (MOST_CAPACITY + 1);
            cost += flow > m->capacity[a] ? INFINITY : flow * m->cost[a];
            surplus[m->graph->tail[a]] -= flow;
            surplus[m->graph->head[a]] += flow;
        }
        for (int v = 0; v < NODES; v++)
            cost += surplus[v] != 0 ? INFINITY : 0;
        best = fmin(best, cost);
    }
    return best;
}

/* Peels the solver's flow into routes, and returns what they cost. */
static double cost_as_routes(const mincost *m)
{
    route_list list;
    const peeling flow = {m->graph, m->flow, m->supply, .keep_cycles = true};
    assert_succeeds(routes_create(&list, 1, NODES));
    for (int v = 0; v < NODES; v++)
        assert_succeeds(routes_peel(&list, &flow, 0, v, -m->supply[v]));
    assert_succeeds(routes_peel_cycles(&list, &flow, 0, 0));
    double cost = 0;
    for (size_t k = 0; k < list.routes.count; k++) {
        const int *links = list.links.at + list.routes.at[k].first;
        for (int i = 0; i < list.routes.at[k].length; i++) {
            assert_true(!i || m->graph->head[links[i]] == m->graph->tail[links[i - 1]]);
            cost += list.routes.at[k].volume * m->cost[links[i]];
        }
    }
    routes_free(&list);
    return cost;
}

TEST(cheapest_flows_and_their_routes_agree_with_brute_force)
{
    random_stream random = {10};
    int feasible = 0;
    for (int round = 0; round < 500; round++) {
        int tail[LINKS], head[LINKS];
        for (int a = 0; a < LINKS; a++) {
            tail[a] = random_below(&random, NODES);
            head[a] = random_below(&random, NODES);
        }
        arena memory = {0};
        graph g;
        mincost m;
        assert_succeeds(graph_create(&g, &memory, NODES, LINKS, tail, head, NULL));
        assert_succeeds(mincost_create(&m, &memory, &g));
        for (int a = 0; a < LINKS; a++) {
            m.cost[a] = random_below(&random, 9) - 2;
            m.capacity[a] = random_below(&random, MOST_CAPACITY + 1);
        }
        for (int unit = 0; unit < round % 4; unit++) {
            m.supply[random_below(&random, NODES)]++;
            m.supply[random_below(&random, NODES)]--;
        }
        double best = cheapest_by_brute_force(&m);
        assert_int_equal(mincost_solve(&m), isinf(best) ? MINCOST_INFEASIBLE : MINCOST_OPTIMAL);
        if (isfinite(best))
            assert_near(cost_as_routes(&m), best, 0);
        feasible += isfinite(best) != 0;
        arena_free(&memory);
    }
    assert_in_range(feasible, 100, 450);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cheapest_flows_and_their_routes_agree_with_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
