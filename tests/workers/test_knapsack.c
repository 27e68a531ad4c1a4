#include "tests/support/check.h"

#include "common/base/random.h"
#include "workers/solvers/knapsack/plain.h"

enum { MOST_ITEMS = 300 };
enum { UNRELATED, TIED, SIGNED, CORRELATED, SUBSET_SUM, KINDS };

typedef struct sample {
    knapsack problem;
    double profit[MOST_ITEMS];
    int64_t weight[MOST_ITEMS];
    int copies[MOST_ITEMS];
} sample;

static void draw(sample *s, random_stream *random, int count, int kind, int64_t unit)
{
    int64_t total = 0;
    for (int i = 0; i < count; i++) {
        int size = random_below(random, kind == TIED ? 4 : 60);
        s->weight[i] =
            size * unit + (size ? random_below(random, (int)fmin((double)unit, 1000)) : 0);
        const double profits[KINDS] = {random_between(random, 0, 9), random_below(random, 3),
                                       random_below(random, 9) - 4, size + 10.1,
                                       (double)s->weight[i] / (double)unit};
        s->profit[i] = profits[kind];
        total += s->weight[i];
    }
    int64_t capacity = (int64_t)(random_between(random, 0, 0.8) * (double)total);
    s->problem = (knapsack){count, s->profit, s->weight, .capacity = capacity};
}

static void allow_copies(sample *s, random_stream *random, bool unlimited)
{
    for (int i = 0; i < s->problem.count; i++)
        s->copies[i] = unlimited && s->weight[i] ? KNAPSACK_UNLIMITED : random_below(random, 4);
    s->problem.copies = s->copies;
}

/* Counts through all packings that fit, like an odometer. */
static double brute_force(const knapsack *k)
{
    int taken[MOST_ITEMS] = {0};
    int64_t weight = 0;
    double best = 0;
    for (int i = 0; i < k->count;) {
        if (taken[i] == (k->copies ? k->copies[i] : 1) || weight + k->weight[i] > k->capacity) {
            weight -= taken[i] * k->weight[i];
            taken[i++] = 0;
            continue;
        }
        taken[i]++;
        weight += k->weight[i];
        double profit = 0;
        for (i = k->count; i > 0; i--)
            profit += taken[i - 1] * k->profit[i - 1];
        best = fmax(best, profit);
    }
    return best;
}

static void expect_sound_packings(const packer *p, const knapsack *k, double optimum)
{
    const cut_list *found = &p->packings;
    double tolerance = 1e-12 * (1 + optimum);
    assert_in_range(cuts_count(found), 1, 1 + (unsigned)k->runners_up);
    assert_near(found->cuts.at[0].constant, optimum, tolerance);
    for (int j = 0; j < cuts_count(found); j++) {
        const cut *c = &found->cuts.at[j];
        int64_t weight = 0;
        for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
            int item = found->index.at[e];
            assert_true(e == c->first || item > found->index.at[e - 1]);
            assert_in_range(found->value.at[e], 1, k->copies ? k->copies[item] : 1);
            weight += (int64_t)found->value.at[e] * k->weight[item];
        }
        assert_true(weight <= k->capacity);
        assert_near(cut_dot(found, j, k->profit), c->constant, tolerance);
        assert_true(c->constant >= optimum - k->margin - tolerance);
    }
}

static void expect_from_each_method(sample *s, knapsack_method last, double optimum)
{
    packer p = {0};
    for (s->problem.method = KNAPSACK_AUTO; s->problem.method <= last; s->problem.method++)
        for (s->problem.runners_up = 0; s->problem.runners_up <= 5; s->problem.runners_up += 5) {
            s->problem.margin = 3;
            assert_succeeds(knapsack_solve(&p, &s->problem));
            expect_sound_packings(&p, &s->problem, optimum);
        }
    packer_free(&p);
}

/* A table for the largest unit would take terabytes. */
TEST(every_method_agrees_with_brute_force)
{
    const int64_t units[] = {1, 37, (int64_t)1 << 38};
    random_stream random = {1};
    for (int turn = 0; turn < 1800; turn++) {
        sample s;
        int limits = turn / KINDS % 3;
        draw(&s, &random, random_below(&random, limits ? 7 : 13), turn % KINDS,
             units[turn / (3 * KINDS) % 3]);
        if (limits)
            allow_copies(&s, &random, limits == 2);
        double optimum = brute_force(&s.problem), plain = 0;
        assert_succeeds(knapsack_plain_profit(&s.problem, &plain));
        assert_near(plain, optimum, 1e-12 * (1 + optimum));
        expect_from_each_method(&s, KNAPSACK_BRANCH, optimum);
    }
}

TEST(core_and_table_agree_with_the_plain_list_on_many_items)
{
    random_stream random = {2};
    for (int turn = 0; turn < 6 * KINDS; turn++) {
        sample s;
        double optimum = 0;
        draw(&s, &random, MOST_ITEMS, turn % KINDS, 1);
        if (turn % 2)
            allow_copies(&s, &random, turn % 3 == 0);
        assert_succeeds(knapsack_plain_profit(&s.problem, &optimum));
        expect_from_each_method(&s, KNAPSACK_TABLE, optimum);
    }
}

TEST(runners_up_come_with_the_best)
{
    random_stream random = {3};
    sample s;
    packer p = {0};
    draw(&s, &random, 100, CORRELATED, 1);
    s.problem.runners_up = 4;
    s.problem.margin = INFINITY;
    assert_succeeds(knapsack_solve(&p, &s.problem));
    assert_true(cuts_count(&p.packings) > 1);
    packer_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_agrees_with_brute_force),
        cmocka_unit_test(core_and_table_agree_with_the_plain_list_on_many_items),
        cmocka_unit_test(runners_up_come_with_the_best),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
