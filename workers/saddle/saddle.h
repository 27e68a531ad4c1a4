/* Kallio and Rosa's saddle-point method for smooth convex programs. It needs only products with the
 * Jacobian. Each rank holds a run of the program's parts, and all calls but saddle_close are
 * collective. Sums are taken in the order of the parts, so their bits do not depend on the ranks.
 */
#ifndef WALRAS_SADDLE_H
#define WALRAS_SADDLE_H

#include "common/comm/comm.h"
#include "workers/saddle/part.h"
#include "workers/solvers/smooth/evidence.h"

typedef struct saddle saddle;

/* Feasibility comes as slowly as optimality does, so the usual tolerance goes with the gap. */
static inline double saddle_tolerance(double gap)
{
    return clamped(gap / 10, 1e-9, 1e-5);
}

typedef struct saddle_goal {
    double gap, tolerance;
    bool fixed_scaling; /* the scales follow the matrix alone, and not the iterates */
    bool never_restart; /* nor average */
} saddle_goal;

typedef struct saddle_layout {
    const comm *comm;
    int all_parts, first, count; /* the last two for this rank */
    int all_shared;              /* above each `shared_number` */
    const saddle_part *parts;    /* this rank's, which must outlast the solver */
} saddle_layout;

typedef struct saddle_answer {
    walras_status status; /* WALRAS_OK until it is optimal or has stalled */
    bool diverges;        /* it has stalled as if the program were infeasible or unbounded */
    int iterations;
    smooth_verdict verdict; /* on the best point so far */
} saddle_answer;

/* Close it after a failure too. */
failure *saddle_open(saddle_layout layout, saddle_goal goal, saddle **opened);
void saddle_close(saddle *s);

/* Goes on for a short while, but not beyond iteration `last`. */
void saddle_advance(saddle *s, int last, saddle_answer *out);
/* Asks for more than before, after an answer that was optimal. */
void saddle_tighten(saddle *s, double gap, double tolerance);

/* The best point so far in this rank's part k. */
const double *saddle_x(const saddle *s, int k);
const double *saddle_y(const saddle *s, int k);

/* Only rank 0's record is filled, and each rank loads from a copy of it. */
failure *saddle_save(saddle *s, record *to);
failure *saddle_load(saddle *s, const record *from);

#endif
