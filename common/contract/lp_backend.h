/* The interface of a solver for linear or integer programs, such as Clp or Cbc. The caller,
 * workers/solvers/linear/linear.c, tries the back ends of its table in turn until one has an answer
 * with a proof. A back end never prints. */
#ifndef WALRAS_LP_BACKEND_H
#define WALRAS_LP_BACKEND_H

#include "common/data/linear_certificate.h"
#include "common/data/packed_matrix.h"
#include <limits.h>
#include <math.h>

typedef enum linear_status {
    LINEAR_OPTIMAL,
    LINEAR_INFEASIBLE, /* or, with a cutoff, no solution is below it */
    LINEAR_UNBOUNDED,  /* with integer columns, it is the relaxation that is unbounded */
    LINEAR_LIMIT       /* the solver stopped without a proof */
} linear_status;

/* The arrays belong to the solver, and last until its next call. */
typedef struct linear_answer {
    linear_status status;
    double value;    /* the cost of x; INFINITY without one */
    double bound;    /* proven: no solution costs less */
    const double *x; /* NULL if no solution was found */
    /* Only an optimal LP has these: how the value changes with a row's and a column's active bound.
     */
    const double *price, *reduced_cost;
    /* The bound that those prices prove, less its rounding. A cut with them as its slope must start
     * here. */
    double dual_value;
} linear_answer;

/* A basis gives the status, or place, of each column and then of each row. An empty basis is a cold
 * start. A basis that lacks some last rows is completed with their slacks. */
enum { PLACE_FREE, PLACE_BASIC, PLACE_UPPER, PLACE_LOWER, PLACE_BETWEEN, PLACE_FIXED };
typedef LIST(unsigned char) linear_basis;

typedef struct integer_limits {
    int nodes;
    double seconds; /* a finite limit makes the answer depend on the clock */
    double gap;     /* optimal means within this of the bound, in absolute terms */
    double cutoff;  /* only solutions that cost less are wanted */
} integer_limits;

#define NO_INTEGER_LIMITS ((integer_limits){INT_MAX, INFINITY, 0, INFINITY})

/* What the caller gives a back end in each call. */
typedef struct lp_request {
    const linear_program *program; /* with its present costs and bounds; NULL while archiving */
    const packed_matrix
        *by_columns;   /* the loaded matrix, which stays in place until the next load */
    bool badly_scaled; /* some entry is far from 1 */
    bool save_memory, degenerate, bound_suffices; /* the options of linear_solver */
    double deadline;                              /* on clock_seconds; infinite for none */

    /* Only `solve` gets these two. */
    const linear_basis *start;    /* NULL to go on from the back end's own last basis */
    const unsigned char *reached; /* the basis at which the previous back end gave up, or NULL */

    linear_certificate *certificate; /* checks an answer, and keeps its proof */
    double *work; /* the back end adds its own: a whole number of about nanoseconds, counted and not
                     timed */
} lp_request;

/* `state` is the back end's private memory: `state_size` bytes that start as zeros. An operation
 * that a back end has no use for is NULL. */
typedef struct lp_backend {
    size_t state_size;
    /* Solving a loaded program again costs next to nothing with this back end. */
    bool quick;
    /* Restoring its archive needs `by_columns`, so it is archived after the matrix. */
    bool archive_needs_matrix;
    /* Whether it takes this program. A back end that takes all has NULL here. */
    bool (*accepts)(const lp_request *r);
    /* Takes a new matrix, and forgets the last basis. */
    failure *(*load)(void *state, const lp_request *r);
    /* Solves the program as an LP. The status is LINEAR_LIMIT unless the certificate has accepted
     * its proof. No bounds cross. */
    failure *(*solve)(void *state, const lp_request *r, linear_status *status);
    /* The basis at which `solve` ended. Every back end that has `solve` has this too. */
    const unsigned char *(*basis)(const void *state);
    /* After `solve` has given up: whether its last prices prove a bound, which the certificate then
     * holds. */
    bool (*proves_bound)(void *state, const lp_request *r);
    /* As linear_cross_over. */
    failure *(*cross_over)(const lp_request *r, const linear_program *narrowed, double *x,
                           double *price, bool *found);
    /* Solves the program with its integer columns. A solution is stored in `incumbent`. */
    failure *(*solve_integer)(void *state, const lp_request *r, integer_limits limits,
                              double_list *incumbent, linear_answer *out);
    /* Drops whatever `archive` cannot store, so that a restored solver does what this one does. */
    failure *(*rest)(void *state);
    failure *(*archive)(void *state, const lp_request *r, archive *a);
    /* Frees what the state points to. */
    void (*close)(void *state);
} lp_backend;

#endif
