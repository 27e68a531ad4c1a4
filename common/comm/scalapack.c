/* The back end that factors a dense matrix on all ranks, by ScaLAPACK's Cholesky method. Its state
 * is the context of BLACS, which is -1 until the first factorisation. */
#include "common/comm/block_cyclic.h"

#include <limits.h>
#include <math.h>

/* ScaLAPACK and BLACS ship no C header. A last size_t is the length of a Fortran text. */
void pdpotrf_(const char *triangle, const int *order, double *matrix, const int *row,
              const int *column, const int *layout, int *info, size_t);
void pdtrsv_(const char *triangle, const char *transposed, const char *diagonal, const int *order,
             const double *matrix, const int *row, const int *column, const int *layout, double *x,
             const int *x_row, const int *x_column, const int *x_layout, const int *x_step);
void Cblacs_gridinit(int *context, const char *numbering, int rows, int columns);
void Cblacs_gridexit(int context);

enum { BLOCK = SYMMETRIC_BLOCK };
static const int ONE = 1;

/* The rows of the squarest grid that uses every rank. */
static int grid_rows_for(int ranks)
{
    int rows = (int)sqrt(ranks);
    while (ranks % rows)
        rows--;
    return rows;
}

/* The first rank of the grid has the most entries. */
static double largest_share(int order, int ranks)
{
    int rows = grid_rows_for(ranks);
    return (double)block_cyclic_share(order, 0, rows) * block_cyclic_share(order, 0, ranks / rows);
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

static failure *analyse(void *dense, arena *owner, void **state)
{
    symmetric *s = dense;
    int ranks = s->comm->size, rows = grid_rows_for(ranks), *context = NULL;
    TRY(check_offsets(s->order, ranks));
    NEW(owner, context, 1);
    *context = -1;
    *state = context;
    return block_cyclic_allocate(s, owner, rows, ranks / rows);
}

/* ScaLAPACK's array descriptor, for the matrix or for one column. */
typedef struct layout {
    int fields[9];
} layout;

static layout layout_of(const symmetric *s, int context, int columns)
{
    return (layout){
        {1, context, s->order, columns, BLOCK, BLOCK, 0, 0, s->local_rows ? s->local_rows : 1}};
}

static bool factor(void *dense, void *state)
{
    symmetric *s = dense;
    int *context = state, info = 0;
    if (*context < 0) {
        *context = comm_blacs_handle(s->comm);
        Cblacs_gridinit(context, "Row", s->grid_rows, s->grid_columns);
    }
    pdpotrf_("L", &s->order, s->local, &ONE, &ONE, layout_of(s, *context, s->order).fields, &info,
             1);
    return block_cyclic_factored(s, info);
}

static void solve(const void *dense, void *state, double *x)
{
    const symmetric *s = dense;
    const int *context = state;
    /* The vector lives in the grid's first column. */
    double *own = s->packed;
    for (int block = s->row; block * BLOCK < s->order; block += s->grid_rows, own += BLOCK)
        COPY(own, x + (size_t)block * BLOCK, block_cyclic_size(s, block));
    layout matrix = layout_of(s, *context, s->order), vector = layout_of(s, *context, 1);
    for (const char *transposed = "NT"; *transposed; transposed++)
        pdtrsv_("L", transposed, "N", &s->order, s->local, &ONE, &ONE, matrix.fields, s->packed,
                &ONE, &ONE, vector.fields, &ONE);
    ZERO(x, s->order);
    own = s->packed;
    for (int block = s->row; !s->column && block * BLOCK < s->order;
         block += s->grid_rows, own += BLOCK)
        COPY(x + (size_t)block * BLOCK, own, block_cyclic_size(s, block));
    comm_sum(s->comm, x, (size_t)s->order);
}

static void leave_grid(void *state)
{
    const int *context = state;
    if (*context >= 0)
        Cblacs_gridexit(*context);
}

const linear_system SCALAPACK_SYSTEM = {
    .analyse = analyse, .factor = factor, .solve = solve, .close = leave_grid};
