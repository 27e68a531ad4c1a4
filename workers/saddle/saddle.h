/* Kallio and Rosa's saddle-point method for smooth convex programs. It needs only products with the
 * Jacobian. Each rank holds a run of the program's parts, and all calls but saddle_close are
 * collective. Sums are taken in the order of the parts, so their bits do not depend on the ranks.
 */
#ifndef WALRAS_SADDLE_H
#define WALRAS_SADDLE_H

#include "workers/saddle/goal.h"

/* Close it after a failure too. */
failure *saddle_open(saddle_layout layout, saddle_goal goal, saddle **opened);
void saddle_close(saddle *s);

/* Iterates for a short while, but not beyond iteration `last`. */
void saddle_advance(saddle *s, int last, saddle_answer *out);
/* Sets a tighter goal, after an answer that was optimal. */
void saddle_tighten(saddle *s, double gap, double tolerance);

/* These two return the best point so far in this rank's part k. */
const double *saddle_x(const saddle *s, int k);
const double *saddle_y(const saddle *s, int k);

/* Only rank 0's record is filled, and each rank loads from a copy of it. */
failure *saddle_save(saddle *s, record *to);
failure *saddle_load(saddle *s, const record *from);

#endif
