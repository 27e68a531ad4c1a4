/* Walras: minimises, over x in a convex set,
 *
 *     sum over blocks b of  weight_b f_b(x)   +   linear . x   +   smooth(x),
 *
 * where each f_b is convex and known only through your oracle. With the option "sense" set to
 * "maximise", read concave for convex throughout.
 *
 * A call that fails returns its status, and walras_message says why. Arrays are copied. There is no
 * state outside a handle. */
#ifndef WALRAS_H
#define WALRAS_H

#include <stddef.h>

#define WALRAS_VERSION "0.1.0"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef enum walras_status {
    WALRAS_OK,           /* the call succeeded, and there is no verdict yet */
    WALRAS_OPTIMAL,      /* the requested gap was reached; see walras_stop_reason */
    WALRAS_INFEASIBLE,   /* the problem has no solution */
    WALRAS_UNBOUNDED,    /* the problem has no finite optimum */
    WALRAS_LIMIT,        /* the iteration or time limit came first */
    WALRAS_STALLED,      /* the gap stopped falling */
    WALRAS_INTERRUPTED,  /* the caller asked to stop */
    WALRAS_BAD_INPUT,    /* a file, option, argument or cut is wrong */
    WALRAS_SYSTEM_ERROR, /* the machine or a subproblem failed */
    WALRAS_NO_MEMORY,
    WALRAS_DUAL_OPTIMAL /* the relaxation is solved, and an integer gap remains */
} walras_status;

typedef struct walras walras;
typedef struct walras_answer walras_answer;

/* NULL if memory is out or a count is below 1. Every call takes a NULL handle as WALRAS_NO_MEMORY.
 */
walras *walras_create(int variables, int blocks);
void walras_destroy(walras *w);
const char *walras_message(const walras *w);
const char *walras_status_name(walras_status status);

/* ---- The problem. With MPI, every rank makes the same calls. ---- */

walras_status walras_set_option(walras *w, const char *name, const char *value);
/* By variable: start, lower, upper, linear, ball-centre. By block: weights, work. */
walras_status walras_set_vector(walras *w, const char *name, const double *values, int count);
/* row . x = right_side */
walras_status walras_add_equality(walras *w, const double *row, int count, double right_side);
/* A file of OBOE's. On success, walras_message names the parameters that have no effect here. */
walras_status walras_read_parameters(walras *w, const char *path);
/* The ranks to share the blocks, as MPI_Comm_c2f(communicator). Without it, MPI is not used. */
walras_status walras_set_communicator(walras *w, int communicator);

/* Callbacks return 0, or anything else to end the solve. */
typedef int walras_oracle(void *context, int block, const double *x, walras_answer *a);
/* `hessian` takes the diagonal or, with the option "full-hessian", all n by n entries. Where x is
 * outside the function's domain, give a value that is not finite. */
typedef int walras_smooth(void *context, const double *x, double *value, double *gradient,
                          double *hessian);
/* On rank 0, after each iteration. It may call walras_get_number. */
typedef int walras_progress(void *context, const walras *w);
/* What a block must remember in a checkpoint. The saved bytes need last only until the next call.
 */
typedef int walras_saver(void *context, int block, const void **bytes, size_t *size);
typedef int walras_loader(void *context, int block, const void *bytes, size_t size);

void walras_set_oracle(walras *w, walras_oracle *oracle, void *context);
void walras_set_smooth(walras *w, walras_smooth *smooth, void *context);
void walras_set_progress(walras *w, walras_progress *progress, void *context);
void walras_set_state(walras *w, walras_saver *save, walras_loader *load, void *context);

/* ---- An oracle's answer at x: one cut or more. ---- */

typedef enum walras_cut_kind {
    WALRAS_EXACT,      /* f(y) >= value + slope . (y - x), and f(x) = value */
    WALRAS_INEXACT,    /* the same, but f(x) may be greater; the value enters no bound */
    WALRAS_FEASIBILITY /* value + slope . (y - x) <= 0 for all feasible y */
} walras_cut_kind;

/* `index` is NULL for a slope with an entry for every variable. Indices may repeat, and add up.
 * Returns a status, as an int that the oracle can return. */
int walras_add_cut(walras_answer *a, walras_cut_kind kind, double value, int count,
                   const int *index, const double *slope);
/* Attaches the subproblem's solution to the last cut, in a numbering of your own. The result
 * "primal" is the sum of these, each times its cut's weight. */
int walras_add_primal(walras_answer *a, int count, const int *index, const double *values);
/* How far off an inexact value may be and still help. Once this is 0, only exact ones end the run.
 */
double walras_answer_accuracy(const walras_answer *a);

/* ---- Solving. ---- */

/* Collective. Every rank gets the same status, message and results. */
walras_status walras_solve(walras *w);
/* Ends a solve after its present iteration. Safe in a signal handler, on any rank. */
void walras_interrupt(walras *w);

/* Step by step, on one rank: while walras_ask returns WALRAS_OK, add cuts at *x to each block's
 * walras_answer_for, and then call walras_tell. */
walras_status walras_ask(walras *w, const double **x);
walras_answer *walras_answer_for(walras *w, int block);
walras_status walras_tell(walras *w);
/* Writes a checkpoint between walras_tell and walras_ask. The option "resume" reads it. */
walras_status walras_save(walras *w, const char *folder);

/* The test that ended the run; NULL until one has. WALRAS_OPTIMAL goes with "gap" where both bounds
 * are proven, and with "estimate" where one is not; so does WALRAS_UNBOUNDED, which no oracle can
 * prove. The others are "certificate", "iterations", "time", "no_progress" and "signal". After
 * WALRAS_STALLED, walras_message gives the cause. */
const char *walras_stop_reason(const walras *w);
/* objective, lower_bound, upper_bound, gap, estimate, iterations, centre_steps, newton_steps, cuts,
 * seconds, master_seconds, variables, blocks. NaN for what is not known. */
double walras_get_number(const walras *w, const char *name);
/* "x", the best point, or "primal". Returns its length, and copies as much as `room` allows. */
int walras_get_vector(const walras *w, const char *name, double *values, int room);

/* ---- A smooth convex program, by the interior point method, on one rank:
 *
 *     minimise  cost . x + f(x),    lower <= x <= upper,    row_lower <= A x + g(x) <= row_upper.
 * ---- */

typedef struct walras_convex walras_convex;

/* A NULL array of numbers means no bounds, no start, or zeros. */
typedef struct walras_convex_model {
    int variables, rows;
    int nonlinear_rows; /* g is zero but in so many first rows */
    const double *lower, *upper, *start, *cost, *row_lower, *row_upper;
    /* Row i has the entries from row_start[i] up to row_start[i + 1]: those of A, and of g's slope.
     */
    const int *row_start, *column;
    const double *coefficient;
    /* Each pair of variables in the Hessian, from either triangle. Repeats add up. */
    int hessian_count;
    const int *hessian_row, *hessian_column;

    /* Both are NULL for a linear program, and get arrays of zeros to fill. Outside the domain,
     * return other than 0 or give a value that is not finite; the step is then shortened. */
    int (*evaluate)(void *context, const double *x, double *f, double *gradient, double *g,
                    double *jacobian);
    /* Of  weight f + y . g. */
    void (*hessian)(void *context, const double *x, double weight, const double *y, double *values);
    void *context;
} walras_convex_model;

walras_convex *walras_convex_create(void);
void walras_convex_destroy(walras_convex *c);
const char *walras_convex_message(const walras_convex *c);
/* gap, tolerance, max-iterations. */
walras_status walras_convex_set_option(walras_convex *c, const char *name, const char *value);
walras_status walras_convex_set_model(walras_convex *c, const walras_convex_model *model);
walras_status walras_convex_set_cost(walras_convex *c, const double *cost);
/* After an optimal solve, the next starts warm. The cost and f may change in between. */
walras_status walras_convex_solve(walras_convex *c);
/* objective, lower_bound, upper_bound, gap, iterations. NaN for what is not known. */
double walras_convex_get_number(const walras_convex *c, const char *name);
/* "x", "rows", or "duals": how the optimum changes as each row's bounds rise. Returns the length.
 */
int walras_convex_get_vector(const walras_convex *c, const char *name, double *values, int room);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
