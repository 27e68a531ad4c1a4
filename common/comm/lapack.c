/* The back end that factors a dense matrix on rank 0, by LAPACK's Cholesky method. */
#include "common/comm/block_cyclic.h"

#include <cblas.h>

/* LAPACK ships no C header. The last argument is the length of a Fortran text. */
void dpotrf_(const char *triangle, const int *order, double *matrix, const int *stride, int *info,
             size_t);

static failure *analyse(void *matrix, arena *owner, void **state)
{
    *state = NULL;
    return block_cyclic_allocate(matrix, owner, 1, 1);
}

static bool factor(void *matrix, void *state)
{
    (void)state;
    symmetric *s = matrix;
    int info = 0;
    if (s->comm->rank == 0)
        dpotrf_("L", &s->order, s->local, &s->order, &info, 1);
    return block_cyclic_factored(s, info);
}

static void solve(const void *matrix, void *state, double *x)
{
    (void)state;
    const symmetric *s = matrix;
    if (s->comm->rank == 0) {
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, s->order, s->local,
                    s->order, x, 1);
        cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, s->order, s->local,
                    s->order, x, 1);
    }
    comm_copy(s->comm, 0, x, (size_t)s->order);
}

const linear_system LAPACK_SYSTEM = {.analyse = analyse, .factor = factor, .solve = solve};
