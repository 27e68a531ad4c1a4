/* Times one Newton step's dense algebra by LAPACK on rank 0, and by ScaLAPACK on all ranks:
 * summing the matrix from the ranks' panels, factoring it, and solving five times.
 *
 *     mpirun -np 2 build/bench_newton 500 1000 2000
 */
#include "common/base/clock.h"
#include "common/comm/symmetric.h"

#include <math.h>
#include <stdio.h>

enum { SOLVES = 5, REPEATS = 5 };

/* Diagonally dominant, so positive definite. */
static void fill_panel(double *panel, int order, int first)
{
    for (int j = first; j < order && j < first + SYMMETRIC_BLOCK; j++)
        for (int i = first; i < order; i++)
            *panel++ = i == j ? order : 0.5;
}

static failure *time_step(const comm *world, int order, bool distributed, arena *memory)
{
    symmetric matrix;
    double *panel = NULL, *x = NULL, best = INFINITY;
    TRY(symmetric_create(&matrix, memory, world, order, distributed));
    NEW(memory, panel, (size_t)order * SYMMETRIC_BLOCK);
    NEW(memory, x, order);
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        double start = clock_seconds();
        for (int first = 0; first < order; first += SYMMETRIC_BLOCK) {
            fill_panel(panel, order, first);
            symmetric_set_panel(&matrix, first, panel);
        }
        if (!symmetric_factor(&matrix))
            return failure_new(WALRAS_SYSTEM_ERROR, "the matrix did not factor");
        x[0] = 1;
        for (int solve = 0; solve < SOLVES; solve++)
            symmetric_solve(&matrix, x);
        best = fmin(best, clock_seconds() - start);
    }
    double megabytes =
        (double)matrix.local_rows * matrix.local_columns * sizeof(double) / (1 << 20);
    comm_max(world, &megabytes, 1);
    if (world->rank == 0)
        printf(" %.1f | %.1f |", 1e3 * best, megabytes);
    symmetric_close(&matrix);
    return NULL;
}

static failure *time_order(const comm *world, int order)
{
    if (world->rank == 0)
        printf("| %d |", order);
    for (int distributed = 0; distributed < 2; distributed++) {
        arena memory = {0};
        failure *failed = time_step(world, order, distributed, &memory);
        arena_free(&memory);
        TRY(failed);
    }
    if (world->rank == 0)
        putchar('\n');
    return NULL;
}

int main(int argc, char **argv)
{
    comm world;
    symmetric_limit_threads();
    failure *failed = comm_launch(&world);
    if (!failed && !world.link)
        failed = failure_new(WALRAS_BAD_INPUT, "usage: mpirun -np N bench_newton ORDER...");
    if (!failed && world.rank == 0)
        puts("| Prices | LAPACK, ms | MB on rank 0 | ScaLAPACK, ms | MB on the fullest rank |\n| "
             "--- | --- | --- | --- | --- |");
    for (int i = 1; i < argc && !failed; i++)
        failed = time_order(&world, (int)strtol(argv[i], NULL, 10));
    if (failed) {
        fprintf(stderr, "%s\n", failed->message);
        return 1;
    }
    comm_finish(&world);
    return 0;
}
