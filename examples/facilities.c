/* Where should one depot stand, to be nearest to five towns in all? Each town is a block.
 *
 *     mpicc facilities.c $(pkg-config --cflags --libs walras) -lm && mpirun -np 2 ./a.out
 */
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <walras.h>

static int distance_to_town(void *towns, int block, const double *x, walras_answer *answer)
{
    const double *town = ((const double(*)[2])towns)[block];
    double distance = hypot(x[0] - town[0], x[1] - town[1]), length = distance > 0 ? distance : 1;
    double slope[] = {(x[0] - town[0]) / length, (x[1] - town[1]) / length};
    return walras_add_cut(answer, WALRAS_EXACT, distance, 2, NULL, slope);
}

int main(void)
{
    double towns[][2] = {{0, 0}, {6, 0}, {0, 8}, {6, 8}, {3, 4}}, depot[2];
    MPI_Init(NULL, NULL);
    walras *w = walras_create(2, 5);
    walras_set_communicator(w, MPI_Comm_c2f(MPI_COMM_WORLD));
    walras_set_option(w, "ball-radius", "20"); /* in a bounded region, both bounds are proofs */
    walras_set_oracle(w, distance_to_town, towns);

    walras_status status = walras_solve(w);
    if (status == WALRAS_OPTIMAL && walras_get_vector(w, "x", depot, 2))
        printf("(%.3f, %.3f), in all between %.4f and %.4f\n", depot[0], depot[1],
               walras_get_number(w, "lower_bound"), walras_get_number(w, "upper_bound"));
    else
        fprintf(stderr, "%s %s\n", walras_status_name(status), walras_message(w));
    walras_destroy(w);
    MPI_Finalize();
    return status != WALRAS_OPTIMAL;
}
