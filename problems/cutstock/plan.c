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

static int64_t length_used(const run_of_rolls *r, const order_book *book)
{
    int64_t used = 0;
    for (int e = 0; e < r->kinds; e++)
        used += r->pieces[e].copies * book->length[r->pieces[e].item];
    return used;
}

static int cheapest_stock(const order_book *book, int64_t length)
{
    int best = -1;
    for (int k = 0; k < book->stock_count; k++)
        if (book->stock_length[k] >= length &&
            (best < 0 || book->stock_cost[k] < book->stock_cost[best]))
            best = k;
    return best;
}

/* Cuts no more rolls than leave no piece over, and takes back a run that is empty. */
static void end_run(int_list *plan, size_t at, const order_book *book, int *left)
{
    run_of_rolls *r = (run_of_rolls *)(plan->at + at);
    r->stock = cheapest_stock(book, length_used(r, book));
    for (int e = 0; e < r->kinds; e++) {
        int most = left[r->pieces[e].item] / r->pieces[e].copies;
        r->rolls = most < r->rolls ? most : r->rolls;
    }
    for (int e = 0; e < r->kinds; e++)
        left[r->pieces[e].item] -= r->rolls * r->pieces[e].copies;
    plan->count = r->kinds ? plan->count : at;
}

failure *plan_cut(int_list *plan, const order_book *book, const cut_list *patterns, int j,
                  int rolls, int *left)
{
    const cut *c = &patterns->cuts.at[j];
    size_t at = 0;
    TRY(begin_run(plan, rolls, &at));
    for (size_t e = c->first; e < c->first + (size_t)c->length; e++) {
        int item = patterns->index.at[e];
        TRY(add_pieces(plan, at, item, (int)fmin(-patterns->value.at[e], left[item])));
    }
    end_run(plan, at, book, left);
    return NULL;
}

static int64_t copies_fitting(const order_book *book, const int *left, int item, int64_t room)
{
    if (!left[item] || book->length[item] > room)
        return 0;
    return room / book->length[item] < left[item] ? room / book->length[item] : left[item];
}

static int thriftiest_stock(const order_book *book, const int *left, int longest)
{
    int best = 0;
    double least = INFINITY;
    for (int k = 0; k < book->stock_count && book->stock_count > 1; k++) {
        int64_t room = book->stock_length[k];
        for (int i = longest; i < book->item_count; i++)
            room -= copies_fitting(book, left, i, room) * book->length[i];
        double rate = book->stock_cost[k] / (double)(book->stock_length[k] - room);
        if (book->length[longest] <= book->stock_length[k] && rate < least) {
            least = rate;
            best = k;
        }
    }
    return best;
}

failure *plan_finish(int_list *plan, const order_book *book, int *left)
{
    for (int longest = 0; longest < book->item_count; longest++)
        while (left[longest]) {
            int64_t room = book->stock_length[thriftiest_stock(book, left, longest)];
            size_t at = 0;
            TRY(begin_run(plan, INT_MAX, &at));
            for (int i = longest; i < book->item_count; i++) {
                int64_t copies = copies_fitting(book, left, i, room);
                TRY(add_pieces(plan, at, i, (int)copies));
                room -= copies * book->length[i];
            }
            end_run(plan, at, book, left);
        }
    return NULL;
}

double plan_cost(const int_list *plan, const order_book *book)
{
    double cost = 0;
    FOR_RUNS (r, plan)
        cost += r->rolls * book->stock_cost[r->stock];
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
    const order_book *book;
    bool table;
} plan_sheet;

static void print_plan(FILE *file, const void *context)
{
    const plan_sheet *sheet = context;
    const order_book *book = sheet->book;
    double all_rolls = 0, all_waste = 0, all_stock = 0;
    fputs(sheet->table
              ? CUTSTOCK_PLAN_HEADER "\n"
              : "     Rolls        Stock        Waste   Cut from each roll (pieces x length)\n",
          file);
    FOR_RUNS (r, sheet->plan) {
        int rolls = rolls_in_all(sheet->plan, r);
        if (!rolls)
            continue;
        double stock = (double)book->stock_length[r->stock] / book->scale;
        double waste = (double)(book->stock_length[r->stock] - length_used(r, book)) / book->scale;
        fprintf(file, sheet->table ? "%d,%.15g,%.15g," : "%10d %12.15g %12.15g   ", rolls, stock,
                waste);
        for (int e = 0; e < r->kinds; e++)
            fprintf(file, "%s%d x %.15g", e ? " + " : "", r->pieces[e].copies,
                    (double)book->length[r->pieces[e].item] / book->scale);
        fputc('\n', file);
        all_rolls += rolls;
        all_waste += rolls * waste;
        all_stock += rolls * stock;
    }
    if (!sheet->table)
        fprintf(file, "\n%10.0f rolls in all, at a cost of %.15g, with %.2f%% waste\n", all_rolls,
                plan_cost(sheet->plan, book), 100 * all_waste / all_stock);
}

failure *plan_write(const int_list *plan, const order_book *book, const char *folder)
{
    TRY(file_write(folder, "plan.txt", print_plan, &(plan_sheet){plan, book, false}));
    return file_write(folder, CUTSTOCK_PLAN_FILE, print_plan, &(plan_sheet){plan, book, true});
}
