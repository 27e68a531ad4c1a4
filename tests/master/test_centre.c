/* The computed centre, held to the definition in centre.h by sums on the cuts as they were given.
 */
#include "tests/support/check.h"

#include "common/base/random.h"
#include "master/centre/centre.h"

enum { PRICES = 6, GROUPS = 3, CUTS_PER_GROUP = 4, FEASIBILITY_CUTS = 3 };

static const comm alone = {.size = 1};

/* A centring stops once it is roughly centred, and its restarts must then converge. */
static const double ROUGHLY = 0.3;
enum { RESTARTS = 12 };

static void centre_on(cut_list *cuts, int count, centre_goal goal, int centrings, double *u,
                      centre_result *result)
{
    const int all[PRICES] = {0, 1, 2, 3, 4, 5};
    model m;
    assert_succeeds(model_create(&m, &alone, count));
    for (int k = 0; k < centrings; k++) {
        model_reset(&m, all, count);
        assert_succeeds(model_add(&m, cuts, u, false));
        *result = (centre_result){0};
        assert_succeeds(centre_find(&m, &goal, u, result));
        assert_true(result->converged);
        goal.depth = result->height;
        for (int j = 0; j < model_cut_count(&m); j++)
            cuts->cuts.at[m.source.at[j]].weight = m.weight.at[j];
    }
    model_free(&m);
}

/* With u >= 0 and k copies of the cut sum u <= 1, the logarithms add up to the most where each
 * price is 1 / (n + k). */
TEST(the_centre_of_a_simplex_is_where_the_formula_has_it)
{
    const double lower[PRICES] = {0}, slope[PRICES] = {-1, -1, -1, -1, -1, -1};
    for (newton_form form = NEWTON_CHEAPEST; form <= NEWTON_SPARSE; form++)
        for (int copies = 1; copies < 30; copies *= 3) {
            cut_list cuts = {0};
            double u[PRICES] = {0.9, 0.05, 0.01, 0.001, 0.02, 1e-5};
            centre_result result;
            for (int k = 0; k < copies; k++)
                assert_succeeds(cuts_add_dense(&cuts, (cut){.feasibility = true, .constant = 1},
                                               slope, PRICES));
            centre_on(&cuts, PRICES, (centre_goal){.lower = lower, .depth = 1, .form = form},
                      RESTARTS, u, &result);
            for (int i = 0; i < PRICES; i++)
                assert_near(u[i], 1.0 / (PRICES + copies), 1e-10);
            cuts_free(&cuts);
        }
}

static double value_of(const cut_list *cuts, int j, const double *u)
{
    return cuts->cuts.at[j].constant + cut_dot(cuts, j, u);
}

/* The z below a group's cuts at which the weights mu / slack add up to 1, by bisection. */
static double epigraph_value(const cut_list *cuts, int first, const double *u, double mu)
{
    double high = INFINITY;
    for (int j = first; j < first + CUTS_PER_GROUP; j++)
        high = fmin(high, value_of(cuts, j, u));
    double low = high - CUTS_PER_GROUP * mu;
    for (int halvings = 0; halvings < 60; halvings++) {
        double z = (low + high) / 2, weights = 0;
        for (int j = first; j < first + CUTS_PER_GROUP; j++)
            weights += mu / (value_of(cuts, j, u) - z);
        *(weights > 1 ? &high : &low) = z;
    }
    return low;
}

static curve_point half_square(const void *context, int index, double argument)
{
    (void)context, (void)index;
    return (curve_point){argument * argument / 2, argument, 1};
}

/* How far the prices are from the conditions of the centre: the potential's slope by each price as
 * a share of its terms, and the epigraph cut's slack against w0 mu. */
static double departure(const cut_list *cuts, const centre_goal *goal, const double *u, double mu)
{
    const int optimality_cuts = GROUPS * CUTS_PER_GROUP;
    double slacks = cuts_count(cuts) + 2 * PRICES, w0 = goal->epigraph_weight * slacks;
    double slope[PRICES], gross[PRICES], hat = -goal->level, z = 0;
    for (int i = 0; i < PRICES; i++) {
        double rho = (w0 + slacks) / (goal->trust_radius[i] * goal->trust_radius[i]);
        double up = mu / (u[i] - goal->lower[i]), down = mu / (goal->upper[i] - u[i]);
        assert_true(up > 0 && down > 0);
        slope[i] = up - down - u[i] - mu * rho * (u[i] - goal->proximal_centre[i]);
        gross[i] = up + down + fabs(u[i]);
        hat -= u[i] * u[i] / 2;
    }
    for (int j = 0; j < cuts_count(cuts); j++) {
        if (j % CUTS_PER_GROUP == 0)
            hat += z = j < optimality_cuts ? epigraph_value(cuts, j, u, mu) : 0;
        double weight = mu / (value_of(cuts, j, u) - z), own[PRICES] = {0};
        assert_true(weight > 0);
        cut_add_to(cuts, j, weight, own);
        for (int i = 0; i < PRICES; i++) {
            slope[i] += own[i];
            gross[i] += fabs(own[i]);
        }
    }
    double worst = fabs(hat / (w0 * mu) - 1);
    for (int i = 0; i < PRICES; i++)
        worst = fmax(worst, fabs(slope[i]) / gross[i]);
    return worst;
}

TEST(the_centre_of_a_random_model_meets_its_conditions)
{
    random_stream random = {7};
    for (int round = 0; round < 40; round++) {
        cut_list cuts = {0};
        double lower[PRICES], upper[PRICES], anchor[PRICES], reach[PRICES], u[PRICES] = {0};
        for (int j = 0; j < GROUPS * CUTS_PER_GROUP + FEASIBILITY_CUTS; j++) {
            double slope[PRICES];
            for (int i = 0; i < PRICES; i++)
                slope[i] = random_between(&random, -1, 1);
            cut shape = {.group = j / CUTS_PER_GROUP, .constant = random_between(&random, 0.1, 1)};
            shape.feasibility = shape.group == GROUPS;
            assert_succeeds(cuts_add_dense(&cuts, shape, slope, PRICES));
        }
        for (int i = 0; i < PRICES; i++) {
            lower[i] = random_between(&random, -2, -0.1);
            upper[i] = random_between(&random, 0.1, 2);
            anchor[i] = random_between(&random, -0.1, 0.1);
            reach[i] = random_between(&random, 0.3, 3);
        }
        centre_goal goal = {.smooth = {SMOOTH_OF_PRICE, half_square, .context = NULL},
                            .price_count = PRICES,
                            .lower = lower,
                            .upper = upper,
                            .proximal_centre = anchor,
                            .trust_radius = reach,
                            .epigraph_weight = 1 << round % 5,
                            .depth = 1,
                            .form = (newton_form)(round % (NEWTON_SPARSE + 1))};
        centre_result result;
        centre_on(&cuts, PRICES, goal, 1, u, &result);
        assert_near(departure(&cuts, &goal, u, result.barrier), 0, ROUGHLY);
        goal.depth = result.height;
        centre_on(&cuts, PRICES, goal, RESTARTS, u, &result);
        assert_near(departure(&cuts, &goal, u, result.barrier), 0, 1e-8);
        cuts_free(&cuts);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_centre_of_a_simplex_is_where_the_formula_has_it),
        cmocka_unit_test(the_centre_of_a_random_model_meets_its_conditions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
