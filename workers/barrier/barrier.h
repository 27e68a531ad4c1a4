/* A primal-dual interior point method for linear and convex quadratic programs, whose vectors and
 * factors are spread over the ranks. form.h has the notation.
 *
 * It proves nothing itself. It tells when its point is worth judging on the user's own model. All
 * functions that take a barrier are collective, but for the last two. */
#ifndef WALRAS_BARRIER_H
#define WALRAS_BARRIER_H

#include "common/comm/comm.h"
#include "workers/barrier/goal.h"
#include "workers/barrier/structure.h"

typedef struct barrier barrier;

/* The program is on rank 0, as presolve leaves it, and is not needed afterwards. Close the barrier
 * after a failure too. */
failure *barrier_open(const comm *t, const linear_program *p, const entry_list *quadratic,
                      double constant, barrier_goal goal, barrier **opened);
/* Orders the Newton system, and allocates its factor and the vectors. */
failure *barrier_analyse(barrier *b);

failure *barrier_start(barrier *b);
failure *barrier_step(barrier *b);

typedef struct barrier_report {
    int iteration;
    double objective;
    double error;        /* an estimate of the objective's, relative to it or to 1 */
    bool spread;         /* ScaLAPACK has a part in the steps */
    bool near;           /* the point seems to meet the goal */
    const char *trouble; /* why further steps will not help, or NULL */
} barrier_report;

/* On rank 0, fills in the values and the prices. Reduced costs are  cost + Qx - A'price. */
failure *barrier_solution(barrier *b, double *x, double *price);

/* Rank 0 gets the state, and every rank must have it for loading. */
failure *barrier_save(barrier *b, record *to);
/* Another presolve or another METIS may have made other blocks. The state does then not `fit`, and
 * the method takes its first point again. */
failure *barrier_load(barrier *b, const record *from, bool *fits);
void barrier_close(barrier *b);

barrier_report barrier_look(const barrier *b);
structure_counts barrier_structure(const barrier *b);

#endif
