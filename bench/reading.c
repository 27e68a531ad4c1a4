/* Reads a model file, writes a table with a number for each of its rows, and reads that back.
 * Prints the bytes of text, the rows, the peak memory of reading in kilobytes, and the processor
 * seconds of the three steps. reading.py runs it. */
#include "common/base/random.h"
#include "formats/model_file/model_file.h"
#include "formats/nl/nl.h"
#include "problems/linear_support/name_table.h"

#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static failure *forget_file(void *context, const char *name, const char *path, uint64_t hash)
{
    (void)context, (void)name, (void)path, (void)hash;
    return NULL;
}

static failure *read_model(convex_model *m, const char *path, size_t *bytes)
{
    model_source source;
    failure *failed =
        model_source_open(&(input_log){.note_file = forget_file}, "model", path, "auto", &source);
    if (!failed)
        failed = source.is_nl
                     ? nl_read(m, &source)
                     : quadratic_model_read(&m->linear, &source.text, "auto", &(notifier){0});
    *bytes = source.text.text.count;
    scanner_close(&source.text);
    return failed;
}

static failure *measure(convex_model *m, arena *memory, const char *path, const char *folder)
{
    size_t bytes = 0;
    struct rusage usage;
    double start = processor_seconds(), *values = NULL;
    TRY(read_model(m, path, &bytes));
    double reading = processor_seconds() - start;
    getrusage(RUSAGE_SELF, &usage);

    /* As in an interior solution, about half of the numbers are nearly zero. */
    const names *rows = &m->linear.rows;
    name_table table = {"rows.csv", "row,value", rows, NULL, names_count(rows)};
    random_stream random = {1};
    NEW(memory, values, table.count);
    for (int i = 0; i < table.count; i++)
        values[i] = random_between(&random, -1, 1) * (random_below(&random, 2) ? 1e-9 : 1e3);
    start = processor_seconds();
    TRY(name_table_write(folder, table, values, 1));
    double written = processor_seconds();
    TRY(name_table_read(folder, table, values));
    printf("%zu %d %ld %g %g %g\n", bytes, table.count, usage.ru_maxrss, reading, written - start,
           processor_seconds() - written);
    return NULL;
}

int main(int argc, char **argv)
{
    convex_model m = {0};
    arena memory = {0};
    failure *failed = argc == 3
                          ? measure(&m, &memory, argv[1], argv[2])
                          : failure_new(WALRAS_BAD_INPUT, "usage: bench_reading MODEL FOLDER");
    int code = failed ? 2 : 0;
    if (failed)
        fprintf(stderr, "%s\n", failed->message);
    failure_free(failed);
    convex_model_free(&m);
    arena_free(&memory);
    return code;
}
