#include "tests/support/check.h"

#include "common/base/random.h"
#include "common/base/sum.h"
#include "master/centre/centre.h"
#include "master/centre/newton.h"
#include "master/centre/newton_forms.h"

enum { MOST_PRICES = 300, MOST_CUTS = 200 };

static const comm alone = {.size = 1};

typedef struct sample {
    int price_count;
    cut_list cuts;
    model model;
} sample;

static void make_sample(sample *s, random_stream *random, int price_count, int groups,
                        bool with_feasibility)
{
    int all[MOST_PRICES];
    *s = (sample){.price_count = price_count};
    for (int g = 0; g < groups; g++) {
        int sparsity = 1 + random_below(random, 30);
        for (int j = 1 + random_below(random, MOST_CUTS / groups); j > 0; j--) {
            double slope[MOST_PRICES];
            for (int i = 0; i < price_count; i++)
                slope[i] = random_below(random, sparsity) ? 0 : random_between(random, -1, 1);
            cut shape = {.group = g,
                         .feasibility = with_feasibility && j > 1 && !random_below(random, 5),
                         .constant = random_between(random, 0.1, 1)};
            assert_succeeds(cuts_add_dense(&s->cuts, shape, slope, price_count));
        }
    }
    for (int i = 0; i < price_count; i++)
        all[i] = i;
    assert_succeeds(model_create(&s->model, &alone, price_count));
    model_reset(&s->model, all, price_count);
    assert_succeeds(model_add(&s->model, &s->cuts, NULL, false));
}

static void free_sample(sample *s)
{
    cuts_free(&s->cuts);
    model_free(&s->model);
}

/* The two equations of newton.h, written out on the cuts as they were given. */
static void expect_solution(const sample *s, const double *give, const double *w, const double *r,
                            const double *q, const double *du, const double *dl)
{
    const model *m = &s->model;
    double dy[MOST_PRICES] = {0};
    for (int j = 0; j < model_cut_count(m); j++) {
        const cut *own = &s->cuts.cuts.at[m->source.at[j]];
        double weights = 0, mean = 0;
        for (int k = 0; k < model_cut_count(m) && !own->feasibility; k++) {
            const cut *other = &s->cuts.cuts.at[m->source.at[k]];
            if (other->group == own->group && !other->feasibility) {
                weights += w[k];
                mean += w[k] * (q[k] - cut_dot(&s->cuts, m->source.at[k], du));
            }
        }
        double expected = w[j] * (q[j] - cut_dot(&s->cuts, m->source.at[j], du) -
                                  (weights > 0 ? mean / weights : 0));
        assert_near(dl[j], expected, 1e-8);
        cut_add_to(&s->cuts, m->source.at[j], dl[j], dy);
    }
    for (int i = 0; i < s->price_count; i++)
        assert_near(du[i], give[i] * (r[i] + dy[i]), 1e-8);
}

TEST(every_form_solves_the_newton_equations)
{
    random_stream random = {2};
    for (int round = 0; round < 40; round++) {
        sample s;
        make_sample(&s, &random, 1 + random_below(&random, MOST_PRICES),
                    1 + random_below(&random, 12), true);
        double give[MOST_PRICES], r[MOST_PRICES], du[MOST_PRICES], w[MOST_CUTS], q[MOST_CUTS],
            dl[MOST_CUTS];
        for (int i = 0; i < s.price_count; i++) {
            give[i] = random_below(&random, 6) ? exp(random_between(&random, -3, 3)) : 0;
            r[i] = random_between(&random, -1, 1);
        }
        for (int j = 0; j < MOST_CUTS; j++) {
            w[j] = exp(random_between(&random, -5, 5));
            q[j] = random_between(&random, -1, 1);
        }
        for (newton_form form = NEWTON_DENSE_PRICES; form <= NEWTON_SPARSE; form++) {
            arena memory = {0};
            newton_system system;
            assert_succeeds(newton_create(&system, &memory, &s.model, form));
            assert_int_equal(system.matrix.order, form == NEWTON_DENSE_CUTS ? s.model.column_count
                                                  : form == NEWTON_BANDED   ? system.band.border
                                                                            : s.price_count);
            assert_succeeds(newton_factor(&system, give, w));
            newton_solve(&system, r, q, du, dl);
            expect_solution(&s, give, w, r, q, du, dl);
            arena_free(&memory);
        }
        free_sample(&s);
    }
}

/* Two equal prices that give way freely: beside their product, the identity is lost in rounding. */
TEST(a_matrix_that_rounding_made_singular_is_regularised)
{
    /* Two cuts give a matrix of rank one, beside which rounding loses the identity. */
    enum { N = 40 };
    const double none[N] = {0}, w[] = {1, 1}, q[] = {0, 3};
    double slope[N], give[N], du[N], dl[2];
    int prices[N];
    for (int i = 0; i < N; i++) {
        slope[i] = sqrt(i + 1);
        give[i] = 1e20;
        prices[i] = i;
    }
    cut_list cuts = {0};
    model m;
    assert_succeeds(cuts_add_dense(&cuts, (cut){0}, none, N));
    assert_succeeds(cuts_add_dense(&cuts, (cut){0}, slope, N));
    assert_succeeds(model_create(&m, &alone, N));
    model_reset(&m, prices, N);
    assert_succeeds(model_add(&m, &cuts, NULL, false));
    arena memory = {0};
    newton_system system;
    assert_succeeds(newton_create(&system, &memory, &m, NEWTON_SPARSE));
    assert_succeeds(newton_factor(&system, give, w));
    sparse_assemble(&system, 0);
    assert_false(symmetric_factor(&system.matrix));
    assert_succeeds(newton_factor(&system, give, w));
    newton_solve(&system, none, q, du, dl);
    assert_near(sum_of_products(slope, du, N), 3, 1e-9);
    arena_free(&memory);
    model_free(&m);
    cuts_free(&cuts);
}

/* For the cut z <= u, the hat z >= 0 and 0 <= u <= 1, maximising w0 log z + log(u - z) + log u +
 * log(1 - u) gives u = (w0 + 2) / (w0 + 3). A group's only cut has no slack, which takes one from
 * each: (w0 + 1) / (w0 + 2). */
TEST(the_hat_weight_draws_the_centre_to_the_optimum)
{
    const double lower = 0, upper = 1, slope = 1;
    const int price = 0;
    for (int doubling = 0; doubling < 10; doubling++) {
        cut_list cuts = {0};
        model m;
        assert_succeeds(cuts_add_dense(&cuts, (cut){0}, &slope, 1));
        assert_succeeds(model_create(&m, &alone, 1));
        model_reset(&m, &price, 1);
        assert_succeeds(model_add(&m, &cuts, NULL, false));
        centre_goal goal = {
            .lower = &lower, .upper = &upper, .epigraph_weight = 1 << doubling, .depth = 1};
        double u = 0.1, hat = 2 * goal.epigraph_weight;
        centre_result result = {0};
        assert_succeeds(centre_find(&m, &goal, &u, &result));
        assert_true(result.converged);
        assert_near(log((1 - u) * (hat + 2)), 0, log(2));
        model_free(&m);
        cuts_free(&cuts);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_solves_the_newton_equations),
        cmocka_unit_test(a_matrix_that_rounding_made_singular_is_regularised),
        cmocka_unit_test(the_hat_weight_draws_the_centre_to_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
