#include "common/comm/symmetric.h"

#include "common/base/signals.h"

#include <cblas.h>
#include <limits.h>
#include <math.h>

/* LAPACK, ScaLAPACK and BLACS ship no C header. A last size_t is the length of a Fortran text. */
void dpotrf_(const char *triangle, const int *order, double *matrix, const int *stride, int *info,
             size_t);
void pdpotrf_(const char *triangle, const int *order, double *matrix, const int *row,
              const int *column, const int *layout, int *info, size_t);
void pdtrsv_(const char *triangle, const char *transposed, const char *diagonal, const int *order,
             const double *matrix, const int *row, const int *column, const int *layout, double *x,
             const int *x_row, const int *x_column, const int *x_layout, const int *x_step);
void Cblacs_gridinit(int *context, const char *numbering, int rows, int columns);
void Cblacs_gridexit(int context);
int blas_thread_shutdown_(void) __attribute__((weak)); /* only in OpenBLAS's build on pthreads */

enum { BLOCK = SYMMETRIC_BLOCK };
static const int ONE = 1;

void symmetric_limit_threads(void)
{
    bool asked = getenv("OPENBLAS_NUM_THREADS") || getenv("OMP_NUM_THREADS");
    int threads = asked ? openblas_get_num_threads() : 1;
    openblas_set_num_threads(1);
    /* The threads that it started on loading would spin for a tenth of a second, and take signals.
     */
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
    if (threads == 1)
        return;
    held_signals held = signals_hold();
    openblas_set_num_threads(threads);
    signals_release(&held);
}

static int block_size(const symmetric *s, int block)
{
    return s->order - block * BLOCK < BLOCK ? s->order - block * BLOCK : BLOCK;
}

/* How many rows or columns fall to `place` when the blocks are dealt in turn to `places`. */
static int share_of(const symmetric *s, int place, int places)
{
    int whole = s->order / BLOCK, last = whole % places;
    return (whole / places + (place < last)) * BLOCK + (place == last ? s->order % BLOCK : 0);
}

/* As square a grid as uses every rank. */
static void choose_grid(symmetric *s, int ranks)
{
    for (s->grid_rows = (int)sqrt(ranks); ranks % s->grid_rows;)
        s->grid_rows--;
    s->grid_columns = ranks / s->grid_rows;
}

/* The first rank of the grid has the most entries. */
static double largest_share(int order, int ranks)
{
    symmetric s = {.order = order};
    choose_grid(&s, ranks);
    return (double)share_of(&s, 0, s.grid_rows) * share_of(&s, 0, s.grid_columns);
}

/* ScaLAPACK finds an entry of a rank's share by an offset of 32 bits. OpenBLAS, which factors the
 * whole matrix on one rank, uses 64. Every rank comes to the same verdict. */
static failure *check_offsets(int order, int ranks)
{
    if (largest_share(order, ranks) <= INT_MAX)
        return NULL;
    int enough = (int)fmax(ranks, (double)order * order / INT_MAX);
    while (largest_share(order, enough) > INT_MAX)
        enough++;
    return failure_new(WALRAS_BAD_INPUT,
                       "a Newton system of order %d gives a rank %.0f entries, and ScaLAPACK can "
                       "address only %d; run on %d ranks, or give --newton lapack",
                       order, largest_share(order, ranks), INT_MAX, enough);
}

failure *symmetric_create(symmetric *s, arena *owner, const comm *t, int order, bool distributed)
{
    *s = (symmetric){t, order, distributed, .grid_rows = 1, .grid_columns = 1, .context = -1};
    if (distributed) {
        TRY(check_offsets(order, t->size));
        choose_grid(s, t->size);
    }
    s->row = t->rank / s->grid_columns;
    s->column = t->rank % s->grid_columns;
    if (s->row < s->grid_rows) {
        s->local_rows = share_of(s, s->row, s->grid_rows);
        s->local_columns = share_of(s, s->column, s->grid_columns);
    }
    NEW(owner, s->local, (size_t)s->local_rows * (size_t)s->local_columns);
    NEW(owner, s->packed, (size_t)order * BLOCK);
    return NULL;
}

void symmetric_close(symmetric *s)
{
    if (s->distributed && s->context >= 0)
        Cblacs_gridexit(s->context);
    s->context = -1;
}

void symmetric_set_panel(symmetric *s, int first, const double *panel)
{
    int diagonal = first / BLOCK, width = block_size(s, diagonal);
    size_t height = (size_t)(s->order - first);
    for (int turn = 0; turn < s->grid_rows; turn++) {
        int top = diagonal + turn,
            owner = top % s->grid_rows * s->grid_columns + diagonal % s->grid_columns;
        size_t count = 0;
        for (size_t j = 0; j < (size_t)width; j++)
            for (int block = top; block * BLOCK < s->order; block += s->grid_rows) {
                COPY(s->packed + count, panel + j * height + (size_t)(block * BLOCK - first),
                     block_size(s, block));
                count += (size_t)block_size(s, block);
            }
        comm_sum_to(s->comm, owner, s->packed, count);
        if (s->comm->rank != owner)
            continue;
        /* The owner's blocks from `top` down are consecutive in its own storage. */
        size_t rows = count / (size_t)width, left = (size_t)(diagonal / s->grid_columns) * BLOCK;
        double *corner = s->local + left * (size_t)s->local_rows + ((size_t)s->local_rows - rows);
        for (size_t j = 0; j < (size_t)width; j++)
            COPY(corner + j * (size_t)s->local_rows, s->packed + j * rows, rows);
    }
}

void symmetric_add_outer(symmetric *s, const double *panel, int width)
{
    if (s->order && width)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, s->order, width, 1, panel, s->order, 1,
                    s->local, s->order);
}

/* ScaLAPACK's array descriptor, for the matrix or for one column. */
typedef struct layout {
    int fields[9];
} layout;

static layout layout_of(const symmetric *s, int columns)
{
    return (layout){
        {1, s->context, s->order, columns, BLOCK, BLOCK, 0, 0, s->local_rows ? s->local_rows : 1}};
}

bool symmetric_factor(symmetric *s)
{
    int info = 0;
    if (!s->order)
        return true;
    if (s->distributed) {
        if (s->context < 0) {
            s->context = comm_blacs_handle(s->comm);
            Cblacs_gridinit(&s->context, "Row", s->grid_rows, s->grid_columns);
        }
        pdpotrf_("L", &s->order, s->local, &ONE, &ONE, layout_of(s, s->order).fields, &info, 1);
    } else if (s->comm->rank == 0) {
        dpotrf_("L", &s->order, s->local, &s->order, &info, 1);
    }
    /* A NaN anywhere reaches the last pivot, which ends some rank's storage. */
    size_t size = (size_t)s->local_rows * (size_t)s->local_columns;
    return !comm_any(s->comm, info != 0 || (size && !isfinite(s->local[size - 1])));
}

static void solve_distributed(symmetric *s, double *x)
{
    /* The vector lives in the grid's first column. */
    double *own = s->packed;
    for (int block = s->row; block * BLOCK < s->order; block += s->grid_rows, own += BLOCK)
        COPY(own, x + (size_t)block * BLOCK, block_size(s, block));
    layout matrix = layout_of(s, s->order), vector = layout_of(s, 1);
    for (const char *transposed = "NT"; *transposed; transposed++)
        pdtrsv_("L", transposed, "N", &s->order, s->local, &ONE, &ONE, matrix.fields, s->packed,
                &ONE, &ONE, vector.fields, &ONE);
    ZERO(x, s->order);
    own = s->packed;
    for (int block = s->row; !s->column && block * BLOCK < s->order;
         block += s->grid_rows, own += BLOCK)
        COPY(x + (size_t)block * BLOCK, own, block_size(s, block));
    comm_sum(s->comm, x, (size_t)s->order);
}

void symmetric_solve(symmetric *s, double *x)
{
    if (!s->order)
        return;
    if (s->distributed) {
        solve_distributed(s, x);
        return;
    }
    if (s->comm->rank == 0) {
        cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, s->order, s->local,
                    s->order, x, 1);
        cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, s->order, s->local,
                    s->order, x, 1);
    }
    comm_copy(s->comm, 0, x, (size_t)s->order);
}
