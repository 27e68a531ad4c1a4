/* Invents a model: factories, each with machines of its own, share the demand for some products. */
#include "problems/blocks/generate.h"
#include "common/base/random.h"
#include "common/io/files.h"

const option_spec BLOCKS_GENERATOR_OPTIONS[] = {
    {"factories", OPTION_COUNT, OPTION_DEFINES, "N", "6", "how many blocks"},
    {"products", OPTION_COUNT, OPTION_DEFINES, "N", "8", "how many linking rows"},
    {"machines", OPTION_COUNT, OPTION_DEFINES, "N", "3", "how many rows in each block"},
    {"integer", OPTION_SWITCH, OPTION_DEFINES, NULL, "no", "make only whole numbers"},
    {0}};

static void print_model(FILE *file, const void *context)
{
    const options *o = context;
    random_stream random = {(uint64_t)options_integer(o, "seed", 0)};
    int factories = options_integer(o, "factories", 0),
        products = options_integer(o, "products", 0);
    fputs("Maximize\n profit:\n", file);
    for (int f = 1; f <= factories; f++)
        for (int p = 1; p <= products; p++)
            fprintf(file, "  + %d make%d_%d\n", 10 + random_below(&random, 40), f, p);
    fputs("Subject To\n", file);
    for (int p = 1; p <= products; p++) {
        fprintf(file, " demand%d:", p);
        for (int f = 1; f <= factories; f++)
            fprintf(file, " + make%d_%d", f, p);
        fprintf(file, " <= %.0f\n", factories * random_between(&random, 1, 3));
    }
    for (int f = 1; f <= factories; f++)
        for (int m = 1; m <= options_integer(o, "machines", 0); m++) {
            fprintf(file, " machine%d_%d:", f, m);
            for (int p = 1; p <= products; p++)
                fprintf(file, " + %d make%d_%d", 1 + random_below(&random, 9), f, p);
            fprintf(file, " <= %.0f\n", products * random_between(&random, 5, 9));
        }
    fputs(options_on(o, "integer") ? "Generals\n" : "", file);
    for (int f = 1; f <= factories && options_on(o, "integer"); f++)
        for (int p = 1; p <= products; p++)
            fprintf(file, " make%d_%d\n", f, p);
    fputs("End\n", file);
}

static void print_blocks(FILE *file, const void *context)
{
    const options *o = context;
    fprintf(file, "NBLOCKS\n%d\n", options_integer(o, "factories", 0));
    for (int f = 1; f <= options_integer(o, "factories", 0); f++) {
        fprintf(file, "BLOCK %d\n", f);
        for (int m = 1; m <= options_integer(o, "machines", 0); m++)
            fprintf(file, "machine%d_%d\n", f, m);
    }
    fputs("MASTERCONSS\n", file);
    for (int p = 1; p <= options_integer(o, "products", 0); p++)
        fprintf(file, "demand%d\n", p);
}

failure *blocks_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "factories.lp", print_model, o));
    TRY(file_write(folder, "factories.dec", print_blocks, o));
    notify(written, "%s/factories.lp", folder);
    return NULL;
}
