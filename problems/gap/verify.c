/* Checks the assignment from its table, and the bound from the prices: their sum, less the most
 * that each agent can make at them. */
#include "problems/gap/verify.h"

#include "problems/family/written_table.h"
#include "problems/gap/io.h"
#include "problems/search/claims.h"
#include "workers/solvers/knapsack/plain.h"

#include <math.h>

typedef struct verifier {
    gap_model model;
    search_proof proof;
    arena memory;
} verifier;

static failure *check_assignment(written_table *table, void *context)
{
    verifier *v = context;
    const gap_model *w = &v->model;
    int64_t *load = NULL;
    NEW(&v->memory, load, w->agents);
    for (int k = 0; k < w->jobs; k++) {
        int agent = 0;
        TRY(written_row(table));
        EXPECT_CELLS(table, CELL_EXACT(k + 1));
        TRY(written_integer(table, 1, w->agents, &agent));
        int arc = --agent * w->jobs + k;
        sized_add(&v->proof.cost, w->cost[arc]);
        if ((load[agent] += w->use[arc]) > w->capacity[agent])
            return scanner_failure(&table->text, "found agent %d over its capacity", agent + 1);
        double use = (double)w->use[arc] / w->scale;
        EXPECT_CELLS(table, CELL_EXACT(w->cost[arc]), CELL_NEAR(use, 1e-14 * use));
    }
    return NULL;
}

static failure *check(job *j, const stored_result *result, verifier *v, json_t *findings)
{
    const gap_model *w = &v->model;
    const double *price = NULL;
    double *profit = NULL, most = 0;
    TRY(gap_read(j, &v->model));
    if (search_claims_solution(result))
        TRY(written_check(result->folder, GAP_RESULT_FILE, GAP_RESULT_HEADER, check_assignment, v));
    RECORD_VIEW(&result->solution, "prices", price, w->jobs);
    NEW(&v->memory, profit, w->jobs);
    for (int k = 0; k < w->jobs; k++)
        sized_add(&v->proof.relaxation, price[k]);
    for (int i = 0, first = 0; i < w->agents; i++, first += w->jobs) {
        for (int k = 0; k < w->jobs; k++)
            profit[k] = price[k] - w->cost[first + k];
        TRY(knapsack_plain_profit(
            &(knapsack){w->jobs, profit, w->use + first, .capacity = w->capacity[i]}, &most));
        sized_add(&v->proof.relaxation, -most);
    }
    v->proof.unit = common_unit(w->cost, (size_t)w->agents * (size_t)w->jobs);
    return search_check_claims(j, result, &v->proof, findings);
}

failure *gap_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {.proof.branches = true};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.model.storage);
    arena_free(&v.memory);
    return failed;
}
