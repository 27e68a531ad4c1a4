/* Invents orders, with lengths from a tenth to a half of the stock. */
#include "problems/cutstock/generate.h"

#include "common/base/random.h"
#include "common/io/files.h"

const option_spec CUTSTOCK_GENERATOR_OPTIONS[] = {
    {"items", OPTION_COUNT, OPTION_DEFINES, "N", "30", "how many lengths are ordered"},
    {"stock", OPTION_COUNT, OPTION_DEFINES, "LENGTH", "6000", "the length of the stock"},
    {"demand", OPTION_COUNT, OPTION_DEFINES, "N", "20", "the most pieces of one length"},
    {0}};

static void print_orders(FILE *file, const void *context)
{
    const options *o = context;
    random_stream random = {(uint64_t)options_integer(o, "seed", 0)};
    int items = options_integer(o, "items", 0), stock = options_integer(o, "stock", 0);
    fprintf(file, "%d\n%d\n", items, stock);
    for (int i = 0; i < items; i++) {
        int length = 1 + stock / 10 + random_below(&random, 1 + stock / 5 * 2);
        fprintf(file, "%d %d\n", length,
                1 + random_below(&random, options_integer(o, "demand", 0)));
    }
}

failure *cutstock_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "orders.txt", print_orders, o));
    notify(written, "%s/orders.txt", folder);
    return NULL;
}
