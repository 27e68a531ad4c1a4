/* Cbc's time limit. */
#include "tests/support/check.h"

#include "common/base/random.h"
#include "workers/solvers/linear/linear.h"

#include <limits.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

enum { ROWS = 5, COLUMNS = 40 };
static const double LIMIT = 0.5;

/* A query split problem with slacks: its relaxation is worth 0, and the search takes hours. */
static failure *market_split(linear_program *p)
{
    random_stream random = {4};
    for (int j = 0; j < COLUMNS; j++)
        TRY(program_add_column(p, (linear_column){0, 0, 1, true}));
    for (int i = 0; i < ROWS; i++) {
        TRY(program_add_row(p, 25 * COLUMNS, 25 * COLUMNS));
        TRY(program_add_column(p, (linear_column){1, 0, INFINITY, false}));
        TRY(program_add_entry(p, i, COLUMNS + i, 1));
        for (int j = 0; j < COLUMNS; j++)
            TRY(program_add_entry(p, i, j, 1 + random_below(&random, 99)));
    }
    return NULL;
}

static void sleep_past_the_limit(int number)
{
    (void)number;
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * LIMIT)}, NULL);
}

/* The process loses its core after a quarter of the limit. A busy machine only lowers its share. */
TEST(the_time_limit_runs_on_while_the_process_has_no_core)
{
    if (!linear_available())
        skip();
    linear_program p = {0};
    linear_solver s = {0};
    linear_answer a;
    assert_succeeds(market_split(&p));
    assert_succeeds(linear_load(&s, &p));
    integer_limits limits = {.nodes = INT_MAX, .seconds = LIMIT, .cutoff = INFINITY};
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = sleep_past_the_limit}, NULL);
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_usec = (long)(1e6 * LIMIT / 4)}, NULL);
    clock_t start = clock();
    assert_succeeds(linear_call_integer_backend(&s, &p, limits, &a));
    assert_true((double)(clock() - start) / CLOCKS_PER_SEC < LIMIT);
    assert_int_equal(a.status, LINEAR_LIMIT);

    /* Wherever a limit falls, it is not taken for a proof. */
    for (int k = 0; k < 8; k++) {
        limits.seconds = 1e-4 * k * k;
        assert_succeeds(linear_call_integer_backend(&s, &p, limits, &a));
        assert_int_equal(a.status, LINEAR_LIMIT);
        assert_true(a.bound < 1e-6);
    }
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    linear_close(&s);
    program_free(&p);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_time_limit_runs_on_while_the_process_has_no_core),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
