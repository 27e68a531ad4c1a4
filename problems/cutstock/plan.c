#include "problems/cutstock/plan.h"

#include <limits.h>
#include <math.h>

static failure *begin_run(int_list *plan, int rolls, size_t *at)
{
    *at = plan->count;
    APPEND(*plan, rolls);
    APPEND(*plan, 0);
    APPEND(*plan, 0);
    return NULL;
}

static failure *add_pieces(int_list *plan, size_t at, int item, int copies)
{
    if (copies == 0)
        return NULL;
    APPEND(*plan, item);
    APPEND(*plan, copies);
    ((run_of_rolls *)(plan->at + at))->kinds++;
    return NULL;
}

int64_t plan_length_used(const run_of_rolls *r, const cutstock_model *orders)
{
    int64_t used = 0;
    for (int e = 0; e < r->kinds; e++)
        used += r->pieces[e].copies * orders->length[r->pieces[e].item];
    return used;
}

static int cheapest_stock(const cutstock_model *orders, int64_t length)
{
    int best = -1;
    for (int k = 0; k < orders->stock_count; k++)
        if (orders->stock_length[k] >= length &&
            (best < 0 || orders->stock_cost[k] < orders->stock_cost[best]))
            best = k;
    return best;
}

/* Ends a run of rolls with one pattern. It gets only as many rolls as the demand can take in full,
 * and is removed if it is empty. */
static void end_run(int_list *plan, size_t at, const cutstock_model *orders, int *left)
{
    run_of_rolls *r = (run_of_rolls *)(plan->at + at);
    r->stock = cheapest_stock(orders, plan_length_used(r, orders));
    for (int e = 0; e < r->kinds; e++) {
        int most = left[r->pieces[e].item] / r->pieces[e].copies;
        r->rolls = most < r->rolls ? most : r->rolls;
    }
    for (int e = 0; e < r->kinds; e++)
        left[r->pieces[e].item] -= r->rolls * r->pieces[e].copies;
    plan->count = r->kinds ? plan->count : at;
}

failure *plan_cut(int_list *plan, const cutstock_model *orders, const cut_list *patterns, int j,
                  int rolls, int *left)
{
    const cut *c = &patterns->cuts.at[j];
    size_t at = 0;
    TRY(begin_run(plan, rolls, &at));
    for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
        int item = patterns->index.at[e];
        TRY(add_pieces(plan, at, item, (int)fmin(-patterns->value.at[e], left[item])));
    }
    end_run(plan, at, orders, left);
    return NULL;
}

static int64_t copies_fitting(const cutstock_model *orders, const int *left, int item, int64_t room)
{
    if (!left[item] || orders->length[item] > room)
        return 0;
    return room / orders->length[item] < left[item] ? room / orders->length[item] : left[item];
}

static int most_efficient_stock(const cutstock_model *orders, const int *left, int longest)
{
    int best = 0;
    double least = INFINITY;
    for (int k = 0; k < orders->stock_count && orders->stock_count > 1; k++) {
        int64_t room = orders->stock_length[k];
        for (int i = longest; i < orders->item_count; i++)
            room -= copies_fitting(orders, left, i, room) * orders->length[i];
        double rate = orders->stock_cost[k] / (double)(orders->stock_length[k] - room);
        if (orders->length[longest] <= orders->stock_length[k] && rate < least) {
            least = rate;
            best = k;
        }
    }
    return best;
}

failure *plan_finish(int_list *plan, const cutstock_model *orders, int *left)
{
    for (int longest = 0; longest < orders->item_count; longest++)
        while (left[longest]) {
            int64_t room = orders->stock_length[most_efficient_stock(orders, left, longest)];
            size_t at = 0;
            TRY(begin_run(plan, INT_MAX, &at));
            for (int i = longest; i < orders->item_count; i++) {
                int64_t copies = copies_fitting(orders, left, i, room);
                TRY(add_pieces(plan, at, i, (int)copies));
                room -= copies * orders->length[i];
            }
            end_run(plan, at, orders, left);
        }
    return NULL;
}

double plan_cost(const int_list *plan, const cutstock_model *orders)
{
    double cost = 0;
    FOR_RUNS (r, plan)
        cost += r->rolls * orders->stock_cost[r->stock];
    return cost;
}
