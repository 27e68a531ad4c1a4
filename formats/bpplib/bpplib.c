#include "formats/bpplib/bpplib.h"

#include <math.h>

enum { MOST_ROWS = 100000000, MOST_DEMAND = 1000000000 };

typedef struct bpplib_reader {
    scanner *text;
    bpplib_file *file;
    scanner demands;   /* in OBOE's format, at the next demand; otherwise zeroed */
    double longest;    /* of the stocks */
    failure *too_long; /* is reported only if the rest of the file is valid */
} bpplib_reader;

static failure *read_length(bpplib_reader *r, const char *what, double_list *to)
{
    double length = 0;
    TRY(scanner_decimal(r->text, what, &length, &r->file->scale));
    if (length == 0)
        return scanner_failure(r->text, "found 0, expected %s above 0", what);
    APPEND(*to, length);
    return NULL;
}

static failure *read_stocks(bpplib_reader *r)
{
    scanner *s = r->text;
    scanner_next_word(s);
    do {
        double cost = 1;
        TRY(read_length(r, "a stock's length", &r->file->stock));
        if (r->file->stock.count > 1 || !scanner_at_line_end(s))
            TRY(scanner_nonnegative(s, "a stock's cost", &cost));
        if (cost == 0)
            return scanner_failure(s, "found 0, expected a stock's cost above 0");
        APPEND(r->file->cost, cost);
        r->longest = fmax(r->longest, r->file->stock.at[r->file->stock.count - 1]);
    } while (!scanner_at_line_end(s));
    return NULL;
}

/* OBOE's format has exactly two lines for each item, with one number on each. */
static void find_demands(bpplib_reader *r, int64_t rows)
{
    scanner ahead = *r->text, demands = {0};
    int64_t lines = 0;
    for (; scanner_next_word(&ahead); lines++) {
        demands = lines == rows ? ahead : demands;
        scanner_skip_word(&ahead);
        if (!scanner_at_line_end(&ahead))
            return;
    }
    if (lines == 2 * rows)
        r->demands = demands;
}

static failure *read_row(bpplib_reader *r, int row, int64_t *pieces)
{
    scanner *s = r->text, *demands = r->demands.at ? &r->demands : s;
    int64_t demand = 1;
    scanner_next_word(s);
    TRY(read_length(r, "an item's length", &r->file->length));
    if (demands == s ? !scanner_at_line_end(s) : scanner_next_word(demands))
        TRY(scanner_integer(demands, "a demand", 0, MOST_DEMAND, &demand));
    if ((*pieces += demand) > MOST_DEMAND)
        return scanner_failure(s, "found more than %d pieces in all", MOST_DEMAND);
    APPEND(r->file->demand, (int)demand);
    if (demand > 0 && r->file->length.at[row] > r->longest && !r->too_long)
        r->too_long = failure_new(
            WALRAS_INFEASIBLE, "%s:%d: item %d, of length %.15g, is longer than the stock (%.15g)",
            s->path, s->line, row + 1, r->file->length.at[row], r->longest);
    return scanner_end_row(s);
}

static failure *read_orders(bpplib_reader *r)
{
    scanner *s = r->text;
    int64_t rows = 0, pieces = 0;
    scanner_next_word(s);
    TRY(scanner_integer(s, "the number of items", 1, MOST_ROWS, &rows));
    TRY(read_stocks(r));
    find_demands(r, rows);
    for (int row = 0; row < rows; row++)
        TRY(read_row(r, row, &pieces));
    if (!r->demands.at && scanner_next_word(s))
        return scanner_expected(s,
                                "the end of the file, after as many items as its first line says");
    if (!pieces)
        return scanner_failure(s, "found no demand, expected at least one piece");
    failure *too_long = r->too_long;
    r->too_long = NULL;
    return too_long;
}

failure *bpplib_read(scanner *text, bpplib_file *f)
{
    bpplib_reader r = {.text = text, .file = f};
    *f = (bpplib_file){.scale = {1, 0}};
    failure *failed = read_orders(&r);
    failure_free(r.too_long);
    return failed;
}

void bpplib_free(bpplib_file *f)
{
    void *lists[] = {f->stock.at, f->cost.at, f->length.at, f->demand.at};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]);
}
