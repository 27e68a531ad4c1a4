/* The one interface to Clp and Cbc, and to the quicker code that takes their small programs. None
 * prints. In a build without them, every call fails with
 * a message that says so.
 *
 * Each answer to an LP has passed the checks of certificate.h. One that does not is found again by
 * precise.h, and if that has no proof either, the call fails as stalled. */
#ifndef WALRAS_LINEAR_H
#define WALRAS_LINEAR_H

#include "common/data/linear_certificate.h"
#include "workers/solvers/linear/inverse.h"

#include <limits.h>
#include <math.h>

bool linear_available(void);
failure *linear_require(void);

typedef enum linear_status {
    LINEAR_OPTIMAL,
    LINEAR_INFEASIBLE, /* or, with a cutoff, nothing is below it */
    LINEAR_UNBOUNDED,  /* with integer columns: the relaxation is */
    LINEAR_LIMIT
} linear_status;

/* The arrays belong to the solver, and last until its next call. */
typedef struct linear_answer {
    linear_status status;
    double value;    /* the cost of x; INFINITY without one */
    double bound;    /* proven: no solution costs less */
    const double *x; /* NULL if no solution was found */
    /* Of an optimal LP only: how the value changes with a row's and a column's active bound. */
    const double *price, *reduced_cost;
    /* What those prices prove, less its rounding. A cut with them as its slope must start here. */
    double dual_value;
} linear_answer;

/* A place for each column, then for each row. An empty basis is a cold start, and one that is short
 * of some last rows still fits. */
enum { PLACE_FREE, PLACE_BASIC, PLACE_UPPER, PLACE_LOWER, PLACE_BETWEEN, PLACE_FIXED };
typedef LIST(unsigned char) linear_basis;

typedef struct integer_limits {
    int nodes;
    double seconds; /* a finite limit makes the answer depend on the clock */
    double gap;     /* optimal means within this of the bound, in absolute terms */
    double cutoff;  /* only solutions that cost less are wanted */
} integer_limits;

#define NO_INTEGER_LIMITS ((integer_limits){INT_MAX, INFINITY, 0, INFINITY})

/* Up to here a solver keeps a dense square matrix, with a row for each of the program's. */
enum { MOST_SMALL_ROWS = 600 };

/* How much the bound has risen in branches, for each unit that the column had to move. */
typedef struct branch_gain {
    double sum, count;
} branch_gain;

/* It holds one matrix at a time, and stays where it is while it does. A zeroed solver is ready. */
typedef struct linear_solver {
    bool only_clp;   /* saves the memory of the dense matrix */
    bool degenerate; /* Clp then perturbs the costs before it stalls */
    /* Where a precise optimum would take long, one that has a proven bound will do, although its x
     * may miss rows by Clp's tolerance. */
    bool bound_suffices;
    double work; /* so far: a whole number, counted and not timed, of about nanoseconds */

    packed_matrix by_columns, by_rows;
    bool scaled, in_clp;
    void *clp;
    linear_basis resting; /* Clp's last, while it is closed */
    struct simplex *small;
    LIST(branch_gain) gains;
    double_list best; /* an integer solution */
    /* Of the last LP: its `ray` if it was unbounded, its `price` if it was infeasible. */
    linear_certificate certificate;
    linear_basis precise_basis;
} linear_solver;

void linear_close(linear_solver *s);

/* Clp has a memory that no checkpoint can hold. After this, only its basis is left, and the solver
 * does the same whether it has been archived and restored or not. */
failure *linear_rest(linear_solver *s);
failure *linear_archive(linear_solver *s, archive *a);

/* Takes the program's matrix. Call it again when that, or its size, has changed. */
failure *linear_load(linear_solver *s, const linear_program *p);

/* For a subproblem of a scaled model, whose sides are of about 1 or more, and whose least cost is
 * `least_cost`. `side_term` is the largest that was added to a side. `cost_terms` is NULL, or stays
 * in place and has the sizes of what was added to each cost. */
void linear_inherit(linear_solver *s, double least_cost, double side_term,
                    const double *cost_terms);

/* Solves the loaded program as an LP, with the costs and bounds that it has now. It starts from
 * `basis` and leaves the last one there; with NULL, it goes on from the solver's own. */
failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                      linear_answer *out);

/* Likewise, but integer columns get whole values. */
failure *linear_solve_integer(linear_solver *s, const linear_program *p, integer_limits limits,
                              linear_answer *out);

/* For a program that was just found unbounded: x is the direction, with entries of at most 1 in
 * size, along which the cost falls fastest, and the value is that rate. */
failure *linear_find_ray(linear_solver *s, const linear_program *p, linear_answer *out);

#endif
