/* What the barrier method is asked for. */
#ifndef WALRAS_BARRIER_GOAL_H
#define WALRAS_BARRIER_GOAL_H

typedef enum sparse_factoring { SPARSE_TREE, SPARSE_MUMPS } sparse_factoring;

/* The proof may allow more than the method's own residuals suggest. So a point is judged this many
 * times as far from the goal if it makes no progress, or if the gap is so far below what was asked.
 */
static const double BARRIER_NEARLY = 1e3;

typedef struct barrier_goal {
    double gap;       /* relative to the objective, or to 1 */
    double tolerance; /* on the rows, and on the reduced costs */
    sparse_factoring factoring;
    int spread_from; /* with so many linking columns at the root, ScaLAPACK factors them */
} barrier_goal;

#endif
