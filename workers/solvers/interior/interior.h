/* An infeasible primal-dual interior point method for smooth convex programs, after Epelly, Gondzio
 * and Vial. Each row gets a slack s = g(x), so that all inequalities are bounds on v = (x, s). */
#ifndef WALRAS_INTERIOR_H
#define WALRAS_INTERIOR_H

#include "common/data/record.h"
#include "workers/solvers/smooth/evidence.h"

typedef struct interior interior;

/* The tolerance that it reaches as a rule. */
static const double INTERIOR_TOLERANCE = 1e-8;

typedef struct interior_goal {
    double gap, tolerance;
    int correctors; /* the most in a step, after Mehrotra's; or one of these two */
} interior_goal;

enum { CORRECTORS_BY_COST = -2, CORRECTORS_NONE = -1 /* not Mehrotra's either */ };

/* The arrays belong to the solver. After a stall they hold the best point that it met. */
typedef struct interior_answer {
    walras_status status; /* WALRAS_OK until it is optimal or has stalled */
    int iterations;       /* since interior_begin */
    smooth_verdict verdict;
    const smooth_point *at;
    const double *y;
    const char *cause; /* of a stall; a text that is never freed */
} interior_answer;

/* The program must outlast the solver. Close it after a failure too. */
failure *interior_open(const smooth_program *p, interior **opened);
void interior_close(interior *s);

/* Starts a solve. The objective, and the values of finite bounds that are not equal, may have
 * changed since the last one; if that was optimal, this one starts warm. */
failure *interior_begin(interior *s, interior_goal goal, interior_answer *out);
/* One iteration. Fails as infeasible or unbounded, or as bad input if the program is not convex. */
failure *interior_step(interior *s, interior_answer *out);
/* Both, to the end. */
failure *interior_solve(interior *s, interior_goal goal, interior_answer *out);

/* After a solve: fails as bad input if the program bends the wrong way at points off its path. */
failure *interior_probe(interior *s);

/* The whole state, within a solve or between two. `out` may be NULL. */
failure *interior_save(const interior *s, record *to);
failure *interior_load(interior *s, const record *from, interior_goal goal, interior_answer *out);

#endif
