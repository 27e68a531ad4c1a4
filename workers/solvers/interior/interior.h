/* An infeasible primal-dual interior point method for smooth convex programs, after Epelly, Gondzio
 * and Vial. Each row gets a slack s = g(x), so that all inequalities are bounds on v = (x, s). */
#ifndef WALRAS_INTERIOR_H
#define WALRAS_INTERIOR_H

#include "common/data/record.h"
#include "workers/solvers/interior/goal.h"

/* The program must outlast the solver. Close the solver after a failure too. */
failure *interior_open(const smooth_program *p, interior **opened);
void interior_close(interior *s);

/* Starts a solve. The objective, and the values of finite bounds that are not equal, may have
 * changed since the last solve. If that ended at an optimum, this one starts warm. */
failure *interior_begin(interior *s, interior_goal goal, interior_answer *out);
/* Takes one iteration. It fails as infeasible or unbounded, or as bad input if the program is not
 * convex. */
failure *interior_step(interior *s, interior_answer *out);
/* Starts a solve, and iterates to its end. */
failure *interior_solve(interior *s, interior_goal goal, interior_answer *out);

/* After a solve, this tests convexity at points away from the iterates. It fails as bad input if
 * the program is not convex there. */
failure *interior_probe(interior *s);

/* These two store and restore the whole state, within a solve or between two. `out` may be NULL. */
failure *interior_save(const interior *s, record *to);
failure *interior_load(interior *s, const record *from, interior_goal goal, interior_answer *out);

#endif
