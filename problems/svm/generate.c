/* Invents samples: two overlapping clouds on either side of the origin. */
#include "problems/svm/generate.h"

#include "common/base/random.h"
#include "common/io/files.h"

#include <math.h>

const option_spec SVM_GENERATOR_OPTIONS[] = {
    {"samples", OPTION_COUNT, OPTION_DEFINES, "N", "200", "how many samples"},
    {"features", OPTION_COUNT, OPTION_DEFINES, "N", "8", "how many features"},
    {0}};

static void print_clouds(FILE *file, const void *context)
{
    const options *o = context;
    random_stream random = {(uint64_t)options_integer(o, "seed", 0)};
    int features = options_integer(o, "features", 0);
    for (int i = options_integer(o, "samples", 0); i > 0; i--) {
        int side = i % 2 ? 1 : -1;
        fprintf(file, "%+d", side);
        for (int f = 1; f <= features; f++)
            fprintf(file, " %d:%.3f", f,
                    side * (f % 3 - 1) / sqrt(features) + random_between(&random, -1, 1));
        fputc('\n', file);
    }
}

failure *svm_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "clouds.txt", print_clouds, o));
    notify(written, "%s/clouds.txt", folder);
    return NULL;
}
