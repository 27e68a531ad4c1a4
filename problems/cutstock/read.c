/* The format of BPPLIB: the number of rows; the stock's length; and the rows, each a length with or
 * without a demand. The stock's line may instead hold pairs of a length and a cost.
 * OBOE's format lists all the lengths, and then all the demands, one on a line. */
#include "problems/cutstock/cutstock.h"

#include <math.h>

enum { MOST_ROWS = 100000000, MOST_DEMAND = 1000000000 };

typedef struct order_file {
    scanner text;
    scanner demands; /* in OBOE's format, at the next demand; otherwise zeroed */
    double_list stock, length;
    double_list cost;
    int_list demand;
    LIST(ranked) order;
    decimal_scale scale;
    double longest;
    failure *too_long; /* waits until the file is known to be sound */
} order_file;

static failure *read_length(order_file *f, const char *what, double_list *to)
{
    double length = 0;
    TRY(scanner_decimal(&f->text, what, &length, &f->scale));
    if (length == 0)
        return scanner_failure(&f->text, "found 0, expected %s above 0", what);
    APPEND(*to, length);
    return NULL;
}

static failure *read_stocks(order_file *f)
{
    scanner *s = &f->text;
    scanner_next_word(s);
    do {
        double cost = 1;
        TRY(read_length(f, "a stock's length", &f->stock));
        if (f->stock.count > 1 || !scanner_at_line_end(s))
            TRY(scanner_nonnegative(s, "a stock's cost", &cost));
        if (cost == 0)
            return scanner_failure(s, "found 0, expected a stock's cost above 0");
        APPEND(f->cost, cost);
        f->longest = fmax(f->longest, f->stock.at[f->stock.count - 1]);
    } while (!scanner_at_line_end(s));
    return NULL;
}

/* OBOE's format has exactly two lines for each item, with one number on each. */
static void find_demands(order_file *f, int64_t rows)
{
    scanner ahead = f->text, demands = {0};
    int64_t lines = 0;
    for (; scanner_next_word(&ahead); lines++) {
        demands = lines == rows ? ahead : demands;
        scanner_skip_word(&ahead);
        if (!scanner_at_line_end(&ahead))
            return;
    }
    if (lines == 2 * rows)
        f->demands = demands;
}

static failure *read_row(order_file *f, int row, int64_t *pieces)
{
    scanner *s = &f->text, *demands = f->demands.at ? &f->demands : s;
    int64_t demand = 1;
    scanner_next_word(s);
    TRY(read_length(f, "an item's length", &f->length));
    if (demands == s ? !scanner_at_line_end(s) : scanner_next_word(demands))
        TRY(scanner_integer(demands, "a demand", 0, MOST_DEMAND, &demand));
    if ((*pieces += demand) > MOST_DEMAND)
        return scanner_failure(s, "found more than %d pieces in all", MOST_DEMAND);
    APPEND(f->demand, (int)demand);
    if (demand > 0)
        APPEND(f->order, (ranked){-f->length.at[row], row});
    if (demand > 0 && f->length.at[row] > f->longest && !f->too_long)
        f->too_long = failure_new(
            WALRAS_INFEASIBLE, "%s:%d: item %d, of length %.15g, is longer than the stock (%.15g)",
            s->path, s->line, row + 1, f->length.at[row], f->longest);
    return scanner_end_row(s);
}

static failure *store(order_file *f, record *to)
{
    int64_t *length = NULL;
    int *demand = NULL, count = 0;
    const ranked *order = f->order.at;
    rank_all(f->order.at, (int)f->order.count);
    for (size_t r = 0; r < f->order.count; r++)
        count += !r || order[r].key != order[r - 1].key;
    RECORD_ADD(to, "length", length, count);
    for (size_t r = 0; r < f->order.count; r++)
        if (!r || order[r].key != order[r - 1].key)
            *length++ = llround(-order[r].key * f->scale.factor);
    RECORD_ADD(to, "demand", demand, count);
    ZERO(demand, count);
    for (size_t r = 0; r < f->order.count; r++) {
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

static failure *parse(job *j, void *file, record *to)
{
    order_file *f = file;
    scanner *s = &f->text;
    int64_t rows = 0, pieces = 0;
    TRY(job_open_numbers(j, "orders", options_text(&j->options, "orders"), s));
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of items", 1, MOST_ROWS, &rows));
    TRY(read_stocks(f));
    find_demands(f, rows);
    for (int row = 0; row < rows; row++)
        TRY(read_row(f, row, &pieces));
    if (!f->demands.at && scanner_next_word(s))
        return scanner_expected(s,
                                "the end of the file, after as many items as its first line says");
    if (!pieces)
        return scanner_failure(s, "found no demand, expected at least one piece");
    failure *too_long = f->too_long;
    f->too_long = NULL;
    return too_long ? too_long : store(f, to);
}

failure *cutstock_read(job *j, cutstock_model *orders)
{
    const record *from = &orders->storage;
    order_file f = {.scale = {1, 0}};
    failure *failed = job_read_for_all(j, parse, &f, &orders->storage);
    void *lists[] = {f.stock.at, f.length.at, f.cost.at, f.demand.at, f.order.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
    failure_free(f.too_long);
    scanner_close(&f.text);
    TRY(failed);
    orders->item_count = (int)record_count(from, "length");
    orders->stock_count = (int)record_count(from, "stock_length");
    RECORD_VIEW(from, "length", orders->length, orders->item_count);
    RECORD_VIEW(from, "demand", orders->demand, orders->item_count);
    RECORD_VIEW(from, "stock_length", orders->stock_length, orders->stock_count);
    RECORD_VIEW(from, "stock_cost", orders->stock_cost, orders->stock_count);
    RECORD_GET(from, "scale", &orders->scale, 1);
    return NULL;
}
