#include "common/dense.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>

/* LAPACK's Fortran interface; the last argument is the length of the text. */
void dpotrf_(const char *triangle, const int *order, double *matrix, const int *stride, int *info,
             size_t length);

/* The diagonal is raised by this share of itself, and then by a hundred times more at each try. */
static const double FIRST_LIFT = 1e-14;
enum { MOST_LIFTS = 7 };

void dense_limit_threads(void)
{
    if (!getenv("OPENBLAS_NUM_THREADS") && !getenv("OMP_NUM_THREADS"))
        openblas_set_num_threads(1);
}

void dense_add_outer(double *matrix, int order, const double *panel, int width)
{
    if (order && width)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, order, width, 1, panel, order, 1,
                    matrix, order);
}

/* Copies one triangle onto the other, in tiles that stay in the cache. */
static void mirror(double *matrix, size_t order, bool upwards)
{
    enum { TILE = 32 };
    for (size_t left = 0; left < order; left += TILE)
        for (size_t i = left + 1; i < order; i++)
            for (size_t j = left; j < i && j < left + TILE; j++) {
                double *below = &matrix[j * order + i], *above = &matrix[i * order + j];
                *(upwards ? above : below) = *(upwards ? below : above);
            }
}

failure *dense_factor(double *matrix, int order, double *scratch)
{
    /* LAPACK leaves the upper triangle alone, so the copy for another try can live there. */
    size_t n = (size_t)order;
    mirror(matrix, n, true);
    for (size_t i = 0; i < n; i++)
        scratch[i] = matrix[i * n + i];

    double lift = FIRST_LIFT;
    for (int attempt = 0; attempt <= MOST_LIFTS; attempt++) {
        int info = 0;
        if (order)
            dpotrf_("L", &order, matrix, &order, &info, 1);
        if (info == 0 && (!n || isfinite(matrix[n * n - 1])))
            return NULL;
        mirror(matrix, n, false);
        for (size_t i = 0; i < n; i++)
            matrix[i * n + i] = scratch[i] * (1 + lift);
        lift *= 100;
    }
    return failure_new(WALRAS_STALLED, "the Newton system cannot be factored");
}

void dense_solve(const double *factor, int order, double *right_side)
{
    if (!order)
        return;
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, order, factor, order,
                right_side, 1);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, order, factor, order,
                right_side, 1);
}
