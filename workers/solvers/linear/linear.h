/* The one interface to the solvers of linear and integer programs, which are the back ends of
 * lp_backend.h. In a build without Clp and Cbc, loading a program fails with a message that says
 * so.
 *
 * Each answer to an LP has passed the checks of linear_certificate.h. If no back end finds one that
 * does, the call fails as stalled. */
#ifndef WALRAS_LINEAR_H
#define WALRAS_LINEAR_H

#include "common/contract/lp_backend.h"

bool linear_available(void);
failure *linear_require(void);

enum { MOST_LP_BACKENDS = 6 };

/* How much the bound has risen in branches, for each unit that the column had to move. */
typedef struct pseudocost {
    double sum, count;
} pseudocost;

/* A solver holds one matrix at a time, and must not be moved while it does. A zeroed solver is
 * ready. */
typedef struct linear_solver {
    bool save_memory; /* no back end may keep a dense matrix */
    bool degenerate;  /* the back ends should perturb the costs before they stall */
    /* Where a precise optimum would take long, an answer with a proven bound will do, although its
     * x may miss rows by the back end's tolerance. */
    bool bound_suffices;
    /* On clock_seconds; 0 for none. An LP that is not solved by then has no answer. */
    double deadline;
    double work; /* so far: a whole number, counted and not timed, of about nanoseconds */

    packed_matrix by_columns;
    bool badly_scaled;
    void *backend_state[MOST_LP_BACKENDS]; /* in the order of the table in linear.c */
    LIST(pseudocost) pseudocosts;
    double_list best; /* an integer solution, or a ray */
    /* The proof for the last LP: its `ray` if it was unbounded, its `price` if it was infeasible.
     */
    linear_certificate certificate;
} linear_solver;

void linear_close(linear_solver *s);

/* Drops what the back ends remember and no checkpoint can hold. After this, the solver does the
 * same whether it has been archived and restored or not. */
failure *linear_rest(linear_solver *s);
failure *linear_archive(linear_solver *s, archive *a);

/* Takes the program's matrix. Call it again when that, or its size, has changed. */
failure *linear_load(linear_solver *s, const linear_program *p);

/* Widens the checks for a subproblem whose sides and costs are sums of terms that it does not see.
 * The model must be scaled so that its sides are about 1 or more, and `least_cost` is its least
 * cost. `side_term` is the largest term that was added to a side. `cost_terms` is NULL, or stays in
 * place and has the sizes of what was added to each cost. */
void linear_inherit(linear_solver *s, double least_cost, double side_term,
                    const double *cost_terms);

/* Solves the loaded program as an LP, with the costs and bounds that it has now. It starts from
 * `basis` and leaves the last one there; with NULL, it goes on from the solver's own. */
failure *linear_solve(linear_solver *s, const linear_program *p, linear_basis *basis,
                      linear_answer *out);

/* The same, but an LP without a proven answer is no failure, and gets the status LINEAR_LIMIT. */
failure *linear_try(linear_solver *s, const linear_program *p, linear_basis *basis,
                    linear_answer *out);

/* Finds an optimal vertex of the loaded program, and its prices, by way of `narrowed`: the same
 * program with bounds so much tighter that it is quick to solve. Nothing is `found` if that one has
 * no optimum. Unlike the other answers, this one is left to the caller to check. */
failure *linear_cross_over(linear_solver *s, const linear_program *p,
                           const linear_program *narrowed, double *x, double *price, bool *found);

/* Solves the loaded program with whole values in its integer columns. */
failure *linear_solve_integer(linear_solver *s, const linear_program *p, integer_limits limits,
                              linear_answer *out);

/* Like linear_solve_integer, but goes straight to the integer back end, without a search of its
 * own. */
failure *linear_call_integer_backend(linear_solver *s, const linear_program *p,
                                     integer_limits limits, linear_answer *out);

/* Whether a quick back end has taken the loaded program, so that solving it again is cheap.
 */
bool linear_is_quick(const linear_solver *s);

/* Finds the steepest ray of a program that was just found unbounded. The answer's x is the
 * direction, with entries of at most 1 in size, along which the cost falls fastest. Its value is
 * that rate. */
failure *linear_find_ray(linear_solver *s, const linear_program *p, linear_answer *out);

#endif
