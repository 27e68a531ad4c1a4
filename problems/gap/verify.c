/* Checks the assignment from its table, and the bound from the prices: their sum, less the most
 * that each agent can make at them. */
#include "problems/gap/gap.h"

#include "common/files.h"
#include "problems/result.h"
#include "workers/knapsack/plain.h"

#include <math.h>

typedef struct audit {
    workforce force;
    scanner table;
    file_path path;
    arena memory;
} audit;

static failure *check_assignment(audit *v, const char *folder, double *cost)
{
    const workforce *w = &v->force;
    scanner *s = &v->table;
    int64_t *load = NULL, number = 0, agent = 0;
    NEW(&v->memory, load, w->agents);
    TRY(path_join(&v->path, folder, GAP_RESULT_FILE));
    TRY(scanner_open_table(s, v->path.text, GAP_RESULT_HEADER));
    *cost = 0;
    for (int k = 1; k <= w->jobs; k++, scanner_skip_line(s)) {
        TRY(scanner_integer(s, "the next job", k, k, &number));
        TRY(scanner_integer(s, "an agent", 1, w->agents, &agent));
        int64_t arc = --agent * w->jobs + k - 1;
        *cost += w->cost[arc];
        if ((load[agent] += w->use[arc]) > w->capacity[agent])
            return scanner_failure(s, "found agent %d over its capacity", (int)agent + 1);
    }
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

static failure *check(job *j, const stored_result *result, audit *v, json_t *findings)
{
    const workforce *w = &v->force;
    const double *price = NULL;
    double cost = NAN, *profit = NULL, most = 0;
    long double bound = 0;
    TRY(workforce_read(j, &v->force));
    if (search_claims_solution(result))
        TRY(check_assignment(v, result->folder, &cost));
    RECORD_VIEW(&result->solution, "prices", price, w->jobs);
    NEW(&v->memory, profit, w->jobs);
    for (int k = 0; k < w->jobs; k++)
        bound += price[k];
    for (int i = 0, first = 0; i < w->agents; i++, first += w->jobs) {
        for (int k = 0; k < w->jobs; k++)
            profit[k] = price[k] - w->cost[first + k];
        TRY(knapsack_plain_profit(
            &(knapsack){w->jobs, profit, w->use + first, .capacity = w->capacity[i]}, &most));
        bound -= most;
    }
    return search_confirm(result, cost, (double)bound, findings);
}

failure *gap_verify(job *j, const stored_result *result, json_t *findings)
{
    audit v = {0};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.force.storage);
    scanner_close(&v.table);
    arena_free(&v.memory);
    return failed;
}
