/* What the barrier method is asked for. */
#ifndef WALRAS_BARRIER_GOAL_H
#define WALRAS_BARRIER_GOAL_H

typedef enum barrier_factoring { FACTORING_AUTO, FACTORING_TREE, FACTORING_MUMPS } barrier_factoring;

typedef struct barrier_goal {
    double gap;       /* relative to the objective, or to 1 */
    double tolerance; /* on the rows, and on the reduced costs */
    barrier_factoring factoring;
    int most_blocks;
} barrier_goal;

#endif
