/* The library's smooth programs. Shares x of a budget maximise  sum w_j log x_j  at x = w / sum w;
 * a ball round them is given so wide that it only has to be respected. */
#include "tests/support/check.h"

#include <string.h>

enum { N = 40 };

typedef struct shares {
    double weight[N], bend;
    int row_start[3], column[2 * N], diagonal[N];
    double coefficient[2 * N], row_lower[2], row_upper[2];
} shares;

static int evaluate(void *context, const double *x, double *f, double *gradient, double *g,
                    double *jacobian)
{
    const shares *s = context;
    for (int j = 0; j < N; j++) {
        if (x[j] <= 0)
            return 1;
        *f -= s->weight[j] * log(x[j]);
        gradient[j] = -s->weight[j] / x[j];
        g[0] += s->bend * x[j] * x[j];
        jacobian[j] = 2 * s->bend * x[j];
    }
    return 0;
}

static void hessian(void *context, const double *x, double weight, const double *y, double *values)
{
    const shares *s = context;
    for (int j = 0; j < N; j++)
        values[j] = weight * s->weight[j] / (x[j] * x[j]) + 2 * s->bend * y[0];
}

/* The variables are free, so only step control keeps them in the logarithm's domain. */
static walras_convex_model model_of(shares *s)
{
    *s = (shares){.bend = 1,
                  .row_start = {0, N, 2 * N},
                  .row_lower = {-INFINITY, -INFINITY},
                  .row_upper = {4, 1}};
    for (int j = 0; j < N; j++) {
        s->weight[j] = j + 1;
        s->column[j] = s->column[N + j] = s->diagonal[j] = j;
        s->coefficient[N + j] = 1;
    }
    return (walras_convex_model){N,
                                 2,
                                 1,
                                 .row_lower = s->row_lower,
                                 .row_upper = s->row_upper,
                                 .row_start = s->row_start,
                                 .column = s->column,
                                 .coefficient = s->coefficient,
                                 .hessian_count = N,
                                 .hessian_row = s->diagonal,
                                 .hessian_column = s->diagonal,
                                 .evaluate = evaluate,
                                 .hessian = hessian,
                                 .context = s};
}

/* With a cost c on each share, the budget's price falls by c. */
static void assert_optimal(walras_convex *c, const shares *s, double cost)
{
    double x[N], duals[2], total = 0, optimum = cost;
    assert_int_equal(walras_convex_solve(c), WALRAS_OPTIMAL);
    assert_int_equal(walras_convex_get_vector(c, "x", x, N), N);
    assert_int_equal(walras_convex_get_vector(c, "duals", duals, 2), 2);
    for (int j = 0; j < N; j++)
        total += s->weight[j];
    for (int j = 0; j < N; j++) {
        assert_near(x[j], s->weight[j] / total, 1e-7);
        optimum -= s->weight[j] * log(s->weight[j] / total);
    }
    assert_near(duals[0], 0, 1e-4);
    assert_near(duals[1], cost - total, 1e-3);
    assert_near(walras_convex_get_number(c, "objective"), optimum, 1e-8 * optimum);
    assert_true(walras_convex_get_number(c, "lower_bound") <= optimum * (1 + 1e-14));
}

TEST(a_second_solve_at_other_prices_is_warm)
{
    shares s;
    double cost[N];
    walras_convex_model model = model_of(&s);
    walras_convex *c = walras_convex_create();
    assert_int_equal(walras_convex_set_model(c, &model), WALRAS_OK);
    assert_optimal(c, &s, 0);
    double cold = walras_convex_get_number(c, "iterations");
    for (int j = 0; j < N; j++) {
        cost[j] = 5;
        s.weight[j] *= 1 + 0.02 * (j % 3);
    }
    assert_int_equal(walras_convex_set_cost(c, cost), WALRAS_OK);
    assert_optimal(c, &s, 5);
    assert_true(walras_convex_get_number(c, "iterations") < cold);
    walras_convex_destroy(c);
}

static void assert_ends(const walras_convex_model *model, walras_status status, const char *words)
{
    walras_convex *c = walras_convex_create();
    walras_status found = walras_convex_set_model(c, model);
    assert_int_equal(found ? found : walras_convex_solve(c), status);
    assert_non_null(strstr(walras_convex_message(c), words));
    assert_true(isnan(walras_convex_get_number(c, "lower_bound")));
    walras_convex_destroy(c);
}

TEST(what_cannot_be_solved_has_a_status_and_a_cause)
{
    shares s;
    walras_convex_model model = model_of(&s);
    s.bend = -1;
    assert_ends(&model, WALRAS_BAD_INPUT, "constraint 0 has negative curvature");
    model = model_of(&s);
    s.row_lower[1] = s.row_upper[1] = N;
    assert_ends(&model, WALRAS_INFEASIBLE, "constraint 0, constraint 1");
    s.column[1] = 0;
    assert_ends(&model, WALRAS_BAD_INPUT, "row 0 has column 0 twice");
    s.column[1] = N;
    assert_ends(&model, WALRAS_BAD_INPUT, "column has 40 at index 1");
    model.hessian = NULL;
    assert_ends(&model, WALRAS_BAD_INPUT, "together");
}

TEST(a_stall_has_its_cause)
{
    shares s;
    walras_convex_model model = model_of(&s);
    walras_convex *c = walras_convex_create();
    assert_int_equal(walras_convex_set_model(c, &model), WALRAS_OK);
    assert_int_equal(walras_convex_set_option(c, "gap", "0"), WALRAS_OK);
    assert_int_equal(walras_convex_solve(c), WALRAS_STALLED);
    assert_string_equal(walras_convex_message(c), "the gap has stopped falling");
    walras_convex_destroy(c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_second_solve_at_other_prices_is_warm),
        cmocka_unit_test(what_cannot_be_solved_has_a_status_and_a_cause),
        cmocka_unit_test(a_stall_has_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
