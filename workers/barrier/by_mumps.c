/* The back end for a model that has stayed one block: rank 0 assembles the matrix, and MUMPS
 * factors it on all ranks. Its bits depend on their number. The library is loaded only here, since
 * it and its own libraries would slow the start of every other run. */
#include "workers/barrier/backends.h"

#ifdef WALRAS_MUMPS_LIBRARY

#include "workers/barrier/newton.h"
#include "workers/solvers/multifrontal/elimination.h"

#include <dlfcn.h>
#include <dmumps_c.h>

/* MUMPS's manual counts from 1. */
#define CONTROL(number) icntl[(number)-1]
#define THRESHOLD(number) cntl[(number)-1]
#define RESULT(number) infog[(number)-1]

enum { JOB_END = -2, JOB_START = -1, JOB_ANALYSE = 1, JOB_FACTOR = 2, JOB_SOLVE = 3 };
enum { FEW_INTEGERS = -8, FEW_REALS = -9, NO_REALS = -5, NO_INTEGERS = -7, NO_MEMORY = -13 };
enum { MOST_SPARE_PERCENT = 1000 };

/* Takes the place of a smaller pivot, in the matrix as MUMPS has it, which has a diagonal of 1. */
static const double LEAST_PIVOT = 1e-15;

typedef struct mumps_factor {
    void (*call)(DMUMPS_STRUC_C *);
    DMUMPS_STRUC_C solver;
    bool started;
    double *scale; /* by node */
} mumps_factor;

static failure *run(mumps_factor *f, int job)
{
    f->solver.job = job;
    f->call(&f->solver);
    int code = f->solver.RESULT(1);
    if (code == NO_REALS || code == NO_INTEGERS || code == NO_MEMORY)
        return failure_no_memory();
    return code >= 0 ? NULL : failure_new(WALRAS_SYSTEM_ERROR, "MUMPS failed with code %d", code);
}

/* The library stays loaded: its Fortran runtime does not bear unloading. */
static failure *load(barrier *b)
{
    mumps_factor *f = NULL;
    NEW(&b->memory, f, 1);
    b->backend_state = f;
    void *library = dlopen(WALRAS_MUMPS_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    void *entry = library ? dlsym(library, "dmumps_c") : NULL;
    if (!entry)
        return failure_new(WALRAS_SYSTEM_ERROR, "MUMPS could not be loaded: %s", dlerror());
    memcpy(&f->call, &entry, sizeof entry);
    return NULL;
}

static failure *describe(barrier *b, mumps_factor *f, arena *scratch)
{
    const block *own = b->blocks;
    DMUMPS_STRUC_C *s = &f->solver;
    adjacency graph;
    assembly_tree tree;
    s->n = own->shape.nodes;
    s->nnz = (MUMPS_INT8)s->n + own->edges.count;
    s->rhs = own->right;
    NEW(&b->memory, s->irn, s->nnz);
    NEW(&b->memory, s->jcn, s->nnz);
    NEW(&b->memory, s->a, s->nnz);
    NEW(&b->memory, s->perm_in, s->n);
    NEW(&b->memory, f->scale, s->n);
    for (int k = 0; k < s->nnz; k++) {
        s->irn[k] = 1 + (k < s->n ? k : own->edges.row[k - s->n]);
        s->jcn[k] = 1 + (k < s->n ? k : own->edges.column[k - s->n]);
    }
    TRY(adjacency_of_edges(own->edges, scratch, &graph));
    TRY(assembly_tree_find(graph, s->n, own->data.negative, scratch, &tree));
    for (int k = 0; k < s->n; k++)
        s->perm_in[tree.order[k]] = k + 1;
    return NULL;
}

static failure *analyse(barrier *b)
{
    TRY(comm_agree(b->comm, load(b)));
    mumps_factor *f = b->backend_state;
    DMUMPS_STRUC_C *s = &f->solver;
    *s = (DMUMPS_STRUC_C){.sym = 2, .par = 1, .comm_fortran = comm_fortran_handle(b->comm)};
    TRY(run(f, JOB_START));
    f->started = true;
    s->CONTROL(1) = s->CONTROL(2) = s->CONTROL(3) = s->CONTROL(4) = 0; /* it prints nothing */
    s->CONTROL(6) = s->CONTROL(8) = 0;  /* no matching, and no scaling of its own */
    s->CONTROL(7) = s->CONTROL(12) = 1; /* our order, as it is */
    s->CONTROL(13) = 1;                 /* ScaLAPACK would pivot, and replace none */
    s->THRESHOLD(1) = 0;                /* a quasi-definite matrix needs no pivoting */
    s->THRESHOLD(4) = LEAST_PIVOT;
    arena scratch = {0};
    failure *failed = comm_agree(b->comm, b->own_blocks ? describe(b, f, &scratch) : NULL);
    arena_free(&scratch);
    TRY(failed ? failed : run(f, JOB_ANALYSE));
    b->structure.factor_entries = s->RESULT(20) < 0 ? -1e6 * s->RESULT(20) : s->RESULT(20);
    b->structure.factor_flops = s->rinfog[0];
    return NULL;
}

static failure *factor(barrier *b)
{
    mumps_factor *f = b->backend_state;
    DMUMPS_STRUC_C *s = &f->solver;
    if (b->own_blocks) {
        newton_assemble(b->blocks, b->added, s->a);
        for (int i = 0; i < s->n; i++)
            f->scale[i] = 1 / sqrt(fabs(s->a[i]));
        for (MUMPS_INT8 k = 0; k < s->nnz; k++)
            s->a[k] *= f->scale[s->irn[k] - 1] * f->scale[s->jcn[k] - 1];
    }
    for (;;) {
        failure *failed = run(f, JOB_FACTOR);
        bool cramped = s->RESULT(1) == FEW_INTEGERS || s->RESULT(1) == FEW_REALS;
        if (!cramped || s->CONTROL(14) > MOST_SPARE_PERCENT)
            return failed;
        failure_free(failed);
        s->CONTROL(14) *= 2;
    }
}

/* A solve that fails leaves no numbers, and so ends the run as stalled. */
static void solve(barrier *b)
{
    mumps_factor *f = b->backend_state;
    int nodes = b->own_blocks ? f->solver.n : 0;
    for (int i = 0; i < nodes; i++)
        f->solver.rhs[i] *= f->scale[i];
    failure *failed = run(f, JOB_SOLVE);
    for (int i = 0; i < nodes; i++)
        f->solver.rhs[i] *= failed ? NAN : f->scale[i];
    failure_free(failed);
}

static void end(barrier *b)
{
    mumps_factor *f = b->backend_state;
    if (f && f->started)
        failure_free(run(f, JOB_END));
}

const newton_backend MUMPS_BACKEND = {"mumps", analyse, factor, solve, end};

#else

const newton_backend MUMPS_BACKEND = {.name = "mumps"};

#endif
