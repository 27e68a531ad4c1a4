/* Oracle calls and time for each master on the standard nonsmooth functions, as one block without
 * bounds. A master has arrived when its best value is within 1e-6 of the published minimum. */
#include "common/base/clock.h"
#include "common/comm/symmetric.h"
#include "tests/support/functions.h"

#include <math.h>
#include <stdio.h>

enum { MOST_CALLS = 20000, MOST_SECONDS = 3 };

typedef struct race {
    double minimum;
    int calls; /* on arrival */
    volatile sig_atomic_t stop;
} race;

static void watch(void *context, const progress *row)
{
    race *r = context;
    if (-row->lower_bound - r->minimum <= 1e-6 * fmax(1, fabs(r->minimum))) {
        r->calls = (int)row->iteration;
        r->stop = 1;
    }
}

static void run(test_function f, const master_method *method)
{
    function_problem problem;
    decomposition d = function_decompose(&problem, f);
    race r = {.minimum = f.minimum};
    double start = clock_seconds();
    settings s = settings_default();
    s.method = method;
    s.max_iterations = MOST_CALLS;
    s.deadline = start + MOST_SECONDS;
    s.report = watch;
    s.report_context = &r;
    s.interrupt = &r.stop;
    outcome result;
    failure_free(master_solve(&COMM_SELF, &d, &s, &result));
    printf(r.calls ? " %.0f, %.0f ms |" : " (%.0f, %.0f ms) |", result.last.iteration,
           1e3 * (clock_seconds() - start));
    outcome_free(&result);
    arena_free(&problem.memory);
}

int main(void)
{
    const test_function all[] = {
        function_maxquad(),         function_shor(),          function_goffin(),
        function_mxhilb(),          function_l1hilb(),        function_chained_cb3(100),
        function_chained_cb3(1000), function_chained_lq(100), function_chained_lq(1000)};
    const master_method *const methods[] = {&accpm_method, &kelley_method,      &bundle_method,
                                            &level_method, &subgradient_method, NULL};
    symmetric_limit_threads();
    puts("| Function | Variables | ACCPM | Kelley | Bundle | Level | Subgradient |");
    puts("| --- | --- | --- | --- | --- | --- | --- |");
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        printf("| %s | %d |", all[i].name, all[i].n);
        for (size_t k = 0; methods[k]; k++)
            run(all[i], methods[k]);
        putchar('\n');
    }
    return 0;
}
