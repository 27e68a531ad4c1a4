#include "problems/cutstock/io.h"

#include "common/base/ranking.h"

#include <math.h>

/* Sorts the rows from the longest down, and joins those of one length. */
static failure *store(const bpplib_file *f, ranked *order, record *to)
{
    int64_t *length = NULL;
    int *demand = NULL, count = 0;
    size_t rows = 0;
    for (size_t row = 0; row < f->length.count; row++)
        if (f->demand.at[row] > 0)
            order[rows++] = (ranked){-f->length.at[row], (int)row};
    rank_all(order, (int)rows);
    for (size_t r = 0; r < rows; r++)
        count += !r || order[r].key != order[r - 1].key;
    RECORD_ADD(to, "length", length, count);
    for (size_t r = 0; r < rows; r++)
        if (!r || order[r].key != order[r - 1].key)
            *length++ = llround(-order[r].key * f->scale.factor);
    RECORD_ADD(to, "demand", demand, count);
    ZERO(demand, count);
    for (size_t r = 0; r < rows; r++) {
        demand += r && order[r].key != order[r - 1].key;
        *demand += f->demand.at[order[r].id];
    }
    RECORD_ADD(to, "stock_length", length, f->stock.count);
    for (size_t k = 0; k < f->stock.count; k++)
        length[k] = llround(f->stock.at[k] * f->scale.factor);
    RECORD_PUT(to, "stock_cost", f->cost.at, f->cost.count);
    RECORD_PUT(to, "scale", &f->scale.factor, 1);
    return NULL;
}

failure *cutstock_pack(const bpplib_file *f, record *to)
{
    ranked *order = calloc(f->length.count, sizeof *order);
    NEED(order);
    failure *failed = store(f, order, to);
    free(order);
    return failed;
}

static failure *parse(job *j, void *file, record *to)
{
    bpplib_file *f = file;
    scanner text = {0};
    failure *failed = job_open_numbers(j, "orders", options_text(&j->options, "orders"), &text);
    failed = failed ? failed : bpplib_read(&text, f);
    scanner_close(&text);
    return failed ? failed : cutstock_pack(f, to);
}

failure *cutstock_read(job *j, cutstock_model *orders)
{
    bpplib_file f = {0};
    failure *failed = job_read_for_all(j, parse, &f, &orders->storage);
    bpplib_free(&f);
    return failed ? failed : cutstock_unpack(orders);
}

failure *cutstock_unpack(cutstock_model *orders)
{
    const record *from = &orders->storage;
    orders->item_count = (int)record_count(from, "length");
    orders->stock_count = (int)record_count(from, "stock_length");
    RECORD_VIEW(from, "length", orders->length, orders->item_count);
    RECORD_VIEW(from, "demand", orders->demand, orders->item_count);
    RECORD_VIEW(from, "stock_length", orders->stock_length, orders->stock_count);
    RECORD_VIEW(from, "stock_cost", orders->stock_cost, orders->stock_count);
    RECORD_GET(from, "scale", &orders->scale, 1);
    return NULL;
}

static bool same_pattern(const run_of_rolls *a, const run_of_rolls *b)
{
    return a->stock == b->stock && a->kinds == b->kinds &&
           memcmp(a->pieces, b->pieces, (size_t)a->kinds * sizeof *a->pieces) == 0;
}

int plan_rolls_in_all(const int_list *plan, const run_of_rolls *first)
{
    int rolls = 0;
    FOR_RUNS (r, plan) {
        if (r < first && same_pattern(r, first))
            return 0;
        rolls += same_pattern(r, first) ? r->rolls : 0;
    }
    return rolls;
}

typedef struct plan_file {
    const int_list *plan;
    const cutstock_model *orders;
    bool table;
} plan_file;

static void print_plan(FILE *file, const void *context)
{
    const plan_file *out = context;
    const cutstock_model *orders = out->orders;
    double all_rolls = 0, all_waste = 0, all_stock = 0;
    fputs(out->table
              ? CUTSTOCK_PLAN_HEADER "\n"
              : "     Rolls        Stock        Waste   Cut from each roll (pieces x length)\n",
          file);
    FOR_RUNS (r, out->plan) {
        int rolls = plan_rolls_in_all(out->plan, r);
        if (!rolls)
            continue;
        double stock = (double)orders->stock_length[r->stock] / orders->scale;
        double waste =
            (double)(orders->stock_length[r->stock] - plan_length_used(r, orders)) / orders->scale;
        fprintf(file, out->table ? "%d,%.15g,%.15g," : "%10d %12.15g %12.15g   ", rolls, stock,
                waste);
        for (int e = 0; e < r->kinds; e++)
            fprintf(file, "%s%d x %.15g", e ? " + " : "", r->pieces[e].copies,
                    (double)orders->length[r->pieces[e].item] / orders->scale);
        fputc('\n', file);
        all_rolls += rolls;
        all_waste += rolls * waste;
        all_stock += rolls * stock;
    }
    if (!out->table)
        fprintf(file, "\n%10.0f rolls in all, at a cost of %.15g, with %.2f%% waste\n", all_rolls,
                plan_cost(out->plan, orders), 100 * all_waste / all_stock);
}

failure *plan_write(const int_list *plan, const cutstock_model *orders, const char *folder)
{
    TRY(file_write(folder, "plan.txt", print_plan, &(plan_file){plan, orders, false}));
    return file_write(folder, CUTSTOCK_PLAN_FILE, print_plan, &(plan_file){plan, orders, true});
}
