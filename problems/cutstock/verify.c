/* Checks the plan from its table and from its sheet, and the bound from the prices: scaled so that
 * no pattern is worth more than its stock, they make the demand's worth a lower bound. */
#include "problems/cutstock/verify.h"

#include "common/base/number.h"
#include "common/io/files.h"
#include "problems/cutstock/io.h"
#include "problems/family/result.h"
#include "problems/search/claims.h"
#include "workers/solvers/knapsack/plain.h"

#include <math.h>

typedef struct plan_totals {
    double rolls, cost, stock, waste;
} plan_totals;

typedef struct verifier {
    cutstock_model orders;
    scanner plan;
    file_path path;
    int *left;
    arena memory;
} verifier;

/* Reads a length, and finds the last entry that has it, or the cheapest such entry if there are
 * costs. */
static failure *read_one_of(verifier *v, const char *what, const int64_t *lengths,
                            const double *costs, int count, int *found)
{
    double length = 0;
    TRY(scanner_number(&v->plan, what, &length));
    *found = -1;
    for (int i = 0; i < count; i++)
        if (fabs(length * v->orders.scale - (double)lengths[i]) < 0.1 &&
            (*found < 0 || !costs || costs[i] < costs[*found]))
            *found = i;
    return *found >= 0 ? NULL : scanner_failure(&v->plan, "found %.15g, expected %s", length, what);
}

static failure *check_row(verifier *v, plan_totals *all)
{
    const cutstock_model *orders = &v->orders;
    scanner *s = &v->plan;
    int64_t rolls = 0, copies = 0;
    int stock = 0, item = 0;
    double waste = 0;
    TRY(scanner_integer(s, "a number of rolls", 1, INT_MAX, &rolls));
    TRY(read_one_of(v, "a stock's length", orders->stock_length, orders->stock_cost,
                    orders->stock_count, &stock));
    TRY(scanner_nonnegative(s, "the waste", &waste));
    double room = (double)orders->stock_length[stock];
    do {
        TRY(scanner_integer(s, "a number of pieces", 1, INT_MAX, &copies));
        if (!scanner_accept(s, 'x'))
            return scanner_expected(s, "x");
        TRY(read_one_of(v, "a length that was ordered", orders->length, NULL, orders->item_count,
                        &item));
        if (rolls * copies > v->left[item])
            return scanner_failure(s, "found more pieces than were ordered");
        v->left[item] -= (int)(rolls * copies);
        room -= (double)copies * (double)orders->length[item];
    } while (scanner_accept(s, '+'));
    if (fabs(room - waste * orders->scale) > 0.1)
        return scanner_failure(s, "found pieces and waste that do not add up to the stock");
    all->rolls += (double)rolls;
    all->cost += (double)rolls * orders->stock_cost[stock];
    all->stock += (double)rolls * (double)orders->stock_length[stock];
    all->waste += (double)rolls * room;
    return scanner_end_row(s);
}

/* The rows end at an empty line, or with the file. */
static failure *check_rows(verifier *v, const char *folder, const char *file, const char *header,
                           char separator, plan_totals *all)
{
    const cutstock_model *orders = &v->orders;
    scanner *s = &v->plan;
    NEW(&v->memory, v->left, orders->item_count);
    COPY(v->left, orders->demand, orders->item_count);
    scanner_close(s);
    TRY(path_join(&v->path, folder, file));
    TRY(scanner_open_table(s, v->path.text, header));
    for (s->separator = separator; !scanner_at_line_end(s); scanner_skip_line(s))
        TRY(check_row(v, all));
    for (int i = 0; i < orders->item_count; i++)
        if (v->left[i])
            return scanner_failure(s, "the plan lacks %d pieces of length %.15g", v->left[i],
                                   (double)orders->length[i] / orders->scale);
    return NULL;
}

static failure *expect_end(scanner *s)
{
    return scanner_next_word(s) ? scanner_expected(s, "the end of the file") : NULL;
}

static failure *expect_figure(scanner *s, double figure, double tolerance, const char *after)
{
    double found = NAN;
    scanner_next_word(s);
    const char *end = number_parse(s->at, &found);
    if (!end || !(fabs(found - figure) <= tolerance))
        return scanner_expected(s, number_format(figure).text);
    s->at = end;
    return scanner_accept_word(s, after) ? NULL : scanner_expected(s, after);
}

/* The sheet for the workshop must be a whole plan too, and its last line must be true of both. */
static failure *check_plan(verifier *v, const char *folder, plan_totals *table)
{
    scanner *s = &v->plan;
    plan_totals sheet = {0};
    TRY(check_rows(v, folder, CUTSTOCK_PLAN_FILE, CUTSTOCK_PLAN_HEADER, ',', table));
    TRY(expect_end(s));
    TRY(check_rows(v, folder, "plan.txt", "Rolls Stock Waste", 0, &sheet));
    if (sheet.rolls != table->rolls || sheet.cost != table->cost || sheet.waste != table->waste)
        return scanner_failure(s, "found another plan than in " CUTSTOCK_PLAN_FILE);
    TRY(expect_figure(s, sheet.rolls, 0, "rolls in all, at a cost of"));
    TRY(expect_figure(s, sheet.cost, 1e-12 * sheet.cost, ", with"));
    TRY(expect_figure(s, 100 * sheet.waste / sheet.stock, 0.00501, "% waste"));
    return expect_end(s);
}

static failure *check(job *j, const stored_result *result, verifier *v, json_t *findings)
{
    const cutstock_model *orders = &v->orders;
    const double *price = NULL;
    int *copies = NULL;
    plan_totals plan = {0};
    double worth = 0, excess = 1, profit = 0;
    TRY(cutstock_read(j, &v->orders));
    if (search_claims_solution(result))
        TRY(check_plan(v, result->folder, &plan));
    TRY(result_confirm_or_null(result, "rolls", plan.rolls > 0 ? plan.rolls : NAN, 0));
    RECORD_VIEW(&result->solution, "prices", price, orders->item_count);
    NEW(&v->memory, copies, orders->item_count);
    for (int i = 0; i < orders->item_count; i++) {
        copies[i] =
            options_is(&j->options, "patterns", "any") ? KNAPSACK_UNLIMITED : orders->demand[i];
        worth += orders->demand[i] * price[i];
    }
    for (int k = 0; k < orders->stock_count; k++) {
        TRY(knapsack_plain_profit(&(knapsack){orders->item_count, price, orders->length, copies,
                                              .capacity = orders->stock_length[k]},
                                  &profit));
        excess = fmax(excess, profit / orders->stock_cost[k]);
    }
    const search_proof proof = {{plan.cost, plan.cost},
                                {worth / excess, worth},
                                common_unit(orders->stock_cost, (size_t)orders->stock_count),
                                .branches = false};
    return search_check_claims(j, result, &proof, findings);
}

failure *cutstock_verify(job *j, const stored_result *result, json_t *findings)
{
    verifier v = {0};
    failure *failed = check(j, result, &v, findings);
    record_free(&v.orders.storage);
    scanner_close(&v.plan);
    arena_free(&v.memory);
    return failed;
}
