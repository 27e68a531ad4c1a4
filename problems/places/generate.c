/* Invents places, in TSPLIB's format: half anywhere in a square, and half round a few towns. */
#include "problems/places/places.h"

#include "common/base/random.h"
#include "common/io/files.h"

const option_spec PLACES_GENERATOR_OPTIONS[] = {
    {"places", OPTION_COUNT, OPTION_DEFINES, "N", "100", "how many places"}, {0}};

enum { SIDE = 100000, TOWNS = 7 };

static void print_places(FILE *file, const void *context)
{
    const options *o = context;
    uint64_t seed = (uint64_t)options_integer(o, "seed", 0);
    random_stream random = {seed};
    int count = options_integer(o, "places", 0);
    fprintf(
        file,
        "NAME: scatter\nTYPE: TSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n",
        count);
    for (int i = 0; i < count; i++) {
        random_stream town = {random_scramble(seed) + (uint64_t)random_below(&random, TOWNS)};
        fprintf(file, "%d", i + 1);
        for (int axis = 0; axis < 2; axis++)
            fprintf(file, " %d",
                    i % 2 ? random_below(&random, SIDE)
                          : random_below(&town, SIDE) + random_below(&random, SIDE / 8));
        fputc('\n', file);
    }
    fputs("EOF\n", file);
}

failure *places_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "scatter.tsp", print_places, o));
    notify(written, "%s/scatter.tsp", folder);
    return NULL;
}
