#include "common/comm/symmetric.h"

#include "common/base/signals.h"

#include <cblas.h>
#include <pthread.h>

extern const linear_system LAPACK_SYSTEM, SCALAPACK_SYSTEM;

int blas_thread_shutdown_(void) __attribute__((weak)); /* only in OpenBLAS's build on pthreads */

enum { BLOCK = SYMMETRIC_BLOCK };

static bool threads_are_asked(void)
{
    return getenv("OPENBLAS_NUM_THREADS") || getenv("OMP_NUM_THREADS");
}

void symmetric_hold_threads(bool begins)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int holders, before;
    pthread_mutex_lock(&lock);
    if (begins && holders++ == 0) {
        before = openblas_get_num_threads();
        openblas_set_num_threads(threads_are_asked() ? before : 1);
    } else if (!begins && --holders == 0) {
        openblas_set_num_threads(before);
    }
    pthread_mutex_unlock(&lock);
}

void symmetric_limit_threads(void)
{
    int threads = threads_are_asked() ? openblas_get_num_threads() : 1;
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

failure *symmetric_create(symmetric *s, arena *owner, const comm *t, int order, bool distributed)
{
    *s = (symmetric){t, order, .backend = distributed ? &SCALAPACK_SYSTEM : &LAPACK_SYSTEM};
    return s->backend->analyse(s, owner, &s->backend_state);
}

void symmetric_close(symmetric *s)
{
    if (s->backend_state && s->backend->close)
        s->backend->close(s->backend_state);
    s->backend_state = NULL;
}

void symmetric_set_panel(symmetric *s, int first, const double *panel)
{
    int diagonal = first / BLOCK, width = block_cyclic_size(s, diagonal);
    size_t height = (size_t)(s->order - first);
    for (int turn = 0; turn < s->grid_rows; turn++) {
        int top = diagonal + turn,
            owner = top % s->grid_rows * s->grid_columns + diagonal % s->grid_columns;
        size_t count = 0;
        for (size_t j = 0; j < (size_t)width; j++)
            for (int block = top; block * BLOCK < s->order; block += s->grid_rows) {
                COPY(s->packed + count, panel + j * height + (size_t)(block * BLOCK - first),
                     block_cyclic_size(s, block));
                count += (size_t)block_cyclic_size(s, block);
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

bool symmetric_factor(symmetric *s)
{
    return !s->order || s->backend->factor(s, s->backend_state);
}

void symmetric_solve(symmetric *s, double *x)
{
    if (s->order)
        s->backend->solve(s, s->backend_state, x);
}
