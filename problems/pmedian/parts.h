/* The subproblem of the semi-Lagrangian relaxation. No customer pays more than its radius, and each
 * site costs a fee:
 *
 *     minimise over the open sites:   fee * (their number - p) + sum_i min(radius_i, cost_i).
 *
 * A customer ties together only the sites within its radius, so this falls into parts, each an
 * integer program (Oracle 2). With the number of sites held at p it is one part (Oracle 3). */
#ifndef WALRAS_PARTS_H
#define WALRAS_PARTS_H

#include "problems/pmedian/solver.h"
#include "workers/solvers/linear/linear.h"

typedef struct parts {
    pmedian_solver *owner;
    const double *radius;
    bool exact_count;
    integer_limits limits;
    int count, open;
    double settled_cost; /* what the customers pay at least */
    double fee_demand;
    int *part_of; /* by site; -1 for one that is fixed */
    int *column;  /* by site, in its part's program */
    linear_program *programs;
    int_list *sites; /* by part */
    double *work;
    linear_solver solver;
    arena memory;
} parts;

/* For the oracle's `state`. Radii must not pass the cost of an open site. Free after a failure too.
 */
failure *parts_create(parts *p);
void parts_free(parts *p);

/* The first columns are the part's sites. */
failure *parts_solve(parts *p, int part, double fee, linear_answer *best);

/* The one price is the fee, and the outcome's `mixed` says how far each free site is open. */
void parts_decompose(parts *p, decomposition *d);

#endif
