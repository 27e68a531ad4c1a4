/* Invents a program: plants are built before the markets' demands are known, and then ship to them.
 */
#include "problems/stochastic/generate.h"
#include "common/base/random.h"
#include "common/io/files.h"

const option_spec STOCHASTIC_GENERATOR_OPTIONS[] = {
    {"plants", OPTION_COUNT, OPTION_DEFINES, "N", "4", "how many plants may be built"},
    {"markets", OPTION_COUNT, OPTION_DEFINES, "N", "8", "how many markets they supply"},
    {"scenarios", OPTION_COUNT, OPTION_DEFINES, "N", "50", "how many scenarios of demand"},
    {0}};

enum { MEAN_DEMAND = 50, SHORTAGE_COST = 40 };

static void print_core(FILE *file, const void *context)
{
    const options *o = context;
    random_stream random = {(uint64_t)options_integer(o, "seed", 0)};
    int plants = options_integer(o, "plants", 0), markets = options_integer(o, "markets", 0);
    fputs("NAME expansion\nROWS\n N cost\n L permit\n", file);
    for (int p = 1; p <= plants; p++)
        fprintf(file, " L plant%d\n", p);
    for (int m = 1; m <= markets; m++)
        fprintf(file, " G market%d\n", m);
    fputs("COLUMNS\n", file);
    for (int p = 1; p <= plants; p++)
        fprintf(file, " build%d cost %.2f permit 1\n build%d plant%d -1\n", p,
                random_between(&random, 6, 10), p, p);
    for (int p = 1; p <= plants; p++)
        for (int m = 1; m <= markets; m++)
            fprintf(file, " ship%d_%d cost %.2f plant%d 1\n ship%d_%d market%d 1\n", p, m,
                    random_between(&random, 1, 20), p, p, m, m);
    for (int m = 1; m <= markets; m++)
        fprintf(file, " short%d cost %d market%d 1\n", m, SHORTAGE_COST, m);
    fprintf(file, "RHS\n RHS permit %.1f\n", 1.1 * MEAN_DEMAND * markets);
    for (int m = 1; m <= markets; m++)
        fprintf(file, " RHS market%d %d\n", m, MEAN_DEMAND);
    fputs("ENDATA\n", file);
}

static void print_time(FILE *file, const void *context)
{
    (void)context;
    fputs("TIME expansion\nPERIODS\n build1 permit now\n ship1_1 plant1 later\nENDATA\n", file);
}

static void print_stoch(FILE *file, const void *context)
{
    const options *o = context;
    random_stream random = {random_scramble((uint64_t)options_integer(o, "seed", 0) + 1)};
    int scenarios = options_integer(o, "scenarios", 0);
    fputs("STOCH expansion\nSCENARIOS DISCRETE\n", file);
    for (int s = 1; s <= scenarios; s++) {
        double economy = random_between(&random, 0.7, 1.3);
        fprintf(file, " SC future%d ROOT %.15g later\n", s, 1.0 / scenarios);
        for (int m = 1; m <= options_integer(o, "markets", 0); m++)
            fprintf(file, " RHS market%d %.1f\n", m,
                    economy * MEAN_DEMAND * random_between(&random, 0.5, 1.5));
    }
    fputs("ENDATA\n", file);
}

failure *stochastic_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "expansion.cor", print_core, o));
    TRY(file_write(folder, "expansion.tim", print_time, o));
    TRY(file_write(folder, "expansion.sto", print_stoch, o));
    notify(written, "%s/expansion.cor", folder);
    return NULL;
}
