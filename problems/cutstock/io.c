/* Reads a job's orders on rank 0, and brings them to all ranks. */
#include "problems/cutstock/cutstock.h"

#include "formats/bpplib/bpplib.h"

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

static failure *parse(job *j, void *file, record *to)
{
    bpplib_file *f = file;
    scanner text = {0};
    failure *failed = job_open_numbers(j, "orders", options_text(&j->options, "orders"), &text);
    failed = failed ? failed : bpplib_read(&text, f);
    scanner_close(&text);
    TRY(failed);
    ranked *order = calloc(f->length.count, sizeof *order);
    NEED(order);
    failed = store(f, order, to);
    free(order);
    return failed;
}

failure *cutstock_read(job *j, cutstock_model *orders)
{
    const record *from = &orders->storage;
    bpplib_file f = {0};
    failure *failed = job_read_for_all(j, parse, &f, &orders->storage);
    bpplib_free(&f);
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
