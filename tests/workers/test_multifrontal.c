#include "tests/support/check.h"

#include "common/base/random.h"
#include "workers/barrier/blocking.h"
#include "workers/solvers/multifrontal/multifrontal.h"
#include "workers/solvers/multifrontal/substitution.h"

/* A quasi-definite matrix: a sum of cliques of random entries, with a dominant diagonal. */
typedef struct matrix {
    edge_list edges;
    char *negative;
    double *values;
    arena memory;
} matrix;

static failure *invent(matrix *m, random_stream *random, int nodes, int cliques, int largest)
{
    int *first = NULL, *node = NULL, *last = NULL, *all = NULL, *slots = NULL;
    NEW(&m->memory, first, cliques + 1);
    NEW(&m->memory, node, cliques * largest);
    NEW(&m->memory, last, cliques);
    NEW(&m->memory, all, nodes);
    NEW(&m->memory, m->negative, nodes);
    for (int i = 0; i < nodes; i++) {
        all[i] = i;
        m->negative[i] = (char)(random_below(random, 4) == 0);
    }
    for (int k = 0; k < cliques; k++) {
        int size = random_below(random, largest < nodes ? largest : nodes);
        random_shuffle(random, all, nodes);
        COPY(node + first[k], all, size);
        first[k + 1] = first[k] + size;
        last[k] = k % 2 ? all[size] : nodes;
    }
    TRY(edges_of_cliques((clique_list){nodes, cliques, first, node, last}, NULL, &m->memory,
                         &m->edges, &slots));
    NEW(&m->memory, m->values, nodes + m->edges.count);
    for (int e = 0; e < m->edges.count; e++) {
        double value = m->values[nodes + e] = random_between(random, -1, 1);
        m->values[m->edges.row[e]] += fabs(value);
        m->values[m->edges.column[e]] += fabs(value);
    }
    for (int i = 0; i < nodes; i++)
        m->values[i] = (m->values[i] + 0.1) * (m->negative[i] ? -1 : 1);
    return NULL;
}

static void multiply(const matrix *m, const double *x, double *product)
{
    for (int i = 0; i < m->edges.nodes; i++)
        product[i] = m->values[i] * x[i];
    for (int e = 0; e < m->edges.count; e++) {
        product[m->edges.row[e]] += m->values[m->edges.nodes + e] * x[m->edges.column[e]];
        product[m->edges.column[e]] += m->values[m->edges.nodes + e] * x[m->edges.row[e]];
    }
}

/* The Schur complement is factored as a front of its own, so the boundary's signs must be sorted.
 */
static failure *solve(matrix *m, int interior, double *x)
{
    multifrontal f;
    int boundary = m->edges.nodes - interior;
    front top = {.pivots = boundary};
    double *factor = NULL, *workspace = NULL, *schur = NULL, *diagonal = NULL, *vector = NULL;
    for (int i = interior; i < m->edges.nodes; i++)
        top.positive += !m->negative[i];
    TRY(multifrontal_analyse(&f, &m->memory, m->edges, interior, m->negative));
    NEW(&m->memory, factor, f.factor_size + QUAD);
    NEW(&m->memory, workspace, f.workspace_size);
    NEW(&m->memory, schur, front_update_size((front){.rest = boundary}) + QUAD);
    NEW(&m->memory, diagonal, boundary);
    NEW(&m->memory, vector, front_height(top));
    TRY(multifrontal_allocate(&f, &m->memory, factor));
    for (int repeat = 0; repeat < 2; repeat++)
        multifrontal_factor(&f, m->values, workspace, schur);
    for (size_t j = 0; j < (size_t)boundary; j++)
        ZERO(schur + j * front_height(top) + boundary, front_height(top) - (size_t)boundary);
    front_factor(top, schur, diagonal, NULL);
    multifrontal_forward(&f, x);
    COPY(vector, x + interior, boundary);
    front_forward(top, schur, diagonal, vector);
    front_backward(top, schur, diagonal, vector);
    COPY(x + interior, vector, boundary);
    multifrontal_backward(&f, x);
    return NULL;
}

static void check_solution(uint64_t seed, int nodes, int cliques, int largest)
{
    random_stream random = {seed};
    matrix m = {0};
    int interior = seed % 3 ? random_below(&random, nodes + 1) : nodes;
    assert_succeeds(invent(&m, &random, nodes, cliques, largest));
    for (int i = interior; i < nodes; i++) {
        m.negative[i] = (char)(2 * i > interior + nodes);
        m.values[i] = fabs(m.values[i]) * (m.negative[i] ? -1 : 1);
    }
    double *wanted = arena_take(&m.memory, 2 * (size_t)nodes, sizeof *wanted), *x = wanted + nodes;
    for (int i = 0; i < nodes; i++)
        wanted[i] = random_between(&random, -1, 1);
    multiply(&m, wanted, x);
    assert_succeeds(solve(&m, interior, x));
    for (int i = 0; i < nodes; i++)
        assert_near(x[i], wanted[i], 1e-10);
    arena_free(&m.memory);
}

TEST(small_fronts_of_every_shape_give_the_planted_solution)
{
    for (int seed = 1; seed <= 400; seed++)
        check_solution((uint64_t)seed, 1 + seed % 70, seed % 53, 2 + seed % 6);
}

TEST(wide_fronts_give_it_too)
{
    for (int seed = 1; seed <= 9; seed++)
        check_solution((uint64_t)seed, 190 + 37 * seed, 500, 8);
}

/* Three rows of which the last is the sum of the others: its pivot is zero. */
TEST(a_dependent_row_leaves_a_consistent_system_solved)
{
    double panel[4 * QUAD] = {2, 0, 2, 0, 0, 3, 3, 0, 0, 0, 5, 0}, diagonal[3] = {0};
    double x[QUAD] = {2, 6, 8};
    front f = {3, 3, 0};
    front_factor(f, panel, diagonal, NULL);
    front_forward(f, panel, diagonal, x);
    front_backward(f, panel, diagonal, x);
    assert_near(x[0] + x[2], 1, 1e-14);
    assert_near(x[1] + x[2], 2, 1e-14);
    assert_true(fabs(x[2]) < 1);
}

TEST(the_ratio_test_agrees_with_a_plain_loop)
{
    enum { MOST = 50 };
    random_stream random = {5};
    for (int count = 0; count <= MOST; count++) {
        double direction[MOST], corrector[MOST], weight[WEIGHTS], fall[WEIGHTS];
        for (int k = 0; k < MOST; k++) {
            direction[k] = random_between(&random, -1.5, 9);
            corrector[k] = random_between(&random, -3, 3);
        }
        for (int w = 0; w < WEIGHTS; w++) {
            weight[w] = 0.125 * (w + 1);
            fall[w] = 1;
        }
        blocking_find(direction, corrector, count, weight, fall);
        for (int w = 0; w < WEIGHTS; w++) {
            double plain = 1;
            for (int k = 0; k < count; k++)
                plain = fmax(plain, -(direction[k] + weight[w] * corrector[k]));
            assert_near(fall[w], plain, 0);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_fronts_of_every_shape_give_the_planted_solution),
        cmocka_unit_test(wide_fronts_give_it_too),
        cmocka_unit_test(a_dependent_row_leaves_a_consistent_system_solved),
        cmocka_unit_test(the_ratio_test_agrees_with_a_plain_loop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
