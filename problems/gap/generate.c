/* Invents an assignment problem in which the agents that use less for a job charge more. */
#include "problems/gap/generate.h"

#include "common/base/random.h"
#include "common/io/files.h"

const option_spec GAP_GENERATOR_OPTIONS[] = {
    {"agents", OPTION_COUNT, OPTION_DEFINES, "N", "5", "how many agents"},
    {"jobs", OPTION_COUNT, OPTION_DEFINES, "N", "30", "how many jobs"},
    {0}};

enum { MOST_USE = 60 };

static void print_problem(FILE *file, const void *context)
{
    const options *o = context;
    int agents = options_integer(o, "agents", 0), jobs = options_integer(o, "jobs", 0);
    fprintf(file, "%d %d\n", agents, jobs);
    for (int table = 0; table < 2; table++) {
        random_stream random = {(uint64_t)options_integer(o, "seed", 0)};
        for (int64_t arc = 0; arc < (int64_t)agents * jobs; arc++) {
            int use = 1 + random_below(&random, MOST_USE),
                cost = MOST_USE - use + 1 + random_below(&random, 30);
            fprintf(file, "%d%c", table ? use : cost, (arc + 1) % jobs ? ' ' : '\n');
        }
    }
    for (int i = 0; i < agents; i++)
        fprintf(file, "%.0f\n", MOST_USE * (0.5 + 0.4 * jobs / agents));
}

failure *gap_generate(const options *o, const char *folder, const notifier *written)
{
    TRY(file_write(folder, "agency.txt", print_problem, o));
    notify(written, "%s/agency.txt", folder);
    return NULL;
}
