/* Builds cutting plans, and writes them for the workshop. */
#include "problems/cutstock/cutstock.h"

#include "common/io/files.h"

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

static int64_t length_used(const run_of_rolls *r, const cutstock_model *orders)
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

/* Cuts no more rolls than leave no piece over, and takes back a run that is empty. */
static void end_run(int_list *plan, size_t at, const cutstock_model *orders, int *left)
{
    run_of_rolls *r = (run_of_rolls *)(plan->at + at);
    r->stock = cheapest_stock(orders, length_used(r, orders));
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

static bool same_pattern(const run_of_rolls *a, const run_of_rolls *b)
{
    return a->stock == b->stock && a->kinds == b->kinds &&
           memcmp(a->pieces, b->pieces, (size_t)a->kinds * sizeof *a->pieces) == 0;
}

/* Of all runs with this pattern, for the first of them; 0 for the others. */
static int rolls_in_all(const int_list *plan, const run_of_rolls *first)
{
    int rolls = 0;
    FOR_RUNS (r, plan) {
        if (r < first && same_pattern(r, first))
            return 0;
        rolls += same_pattern(r, first) ? r->rolls : 0;
    }
    return rolls;
}

typedef struct plan_sheet {
    const int_list *plan;
    const cutstock_model *orders;
    bool table;
} plan_sheet;

static void print_plan(FILE *file, const void *context)
{
    const plan_sheet *sheet = context;
    const cutstock_model *orders = sheet->orders;
    double all_rolls = 0, all_waste = 0, all_stock = 0;
    fputs(sheet->table
              ? CUTSTOCK_PLAN_HEADER "\n"
              : "     Rolls        Stock        Waste   Cut from each roll (pieces x length)\n",
          file);
    FOR_RUNS (r, sheet->plan) {
        int rolls = rolls_in_all(sheet->plan, r);
        if (!rolls)
            continue;
        double stock = (double)orders->stock_length[r->stock] / orders->scale;
        double waste =
            (double)(orders->stock_length[r->stock] - length_used(r, orders)) / orders->scale;
        fprintf(file, sheet->table ? "%d,%.15g,%.15g," : "%10d %12.15g %12.15g   ", rolls, stock,
                waste);
        for (int e = 0; e < r->kinds; e++)
            fprintf(file, "%s%d x %.15g", e ? " + " : "", r->pieces[e].copies,
                    (double)orders->length[r->pieces[e].item] / orders->scale);
        fputc('\n', file);
        all_rolls += rolls;
        all_waste += rolls * waste;
        all_stock += rolls * stock;
    }
    if (!sheet->table)
        fprintf(file, "\n%10.0f rolls in all, at a cost of %.15g, with %.2f%% waste\n", all_rolls,
                plan_cost(sheet->plan, orders), 100 * all_waste / all_stock);
}

failure *plan_write(const int_list *plan, const cutstock_model *orders, const char *folder)
{
    TRY(file_write(folder, "plan.txt", print_plan, &(plan_sheet){plan, orders, false}));
    return file_write(folder, CUTSTOCK_PLAN_FILE, print_plan, &(plan_sheet){plan, orders, true});
}
