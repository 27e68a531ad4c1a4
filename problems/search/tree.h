/* The best solution of an integer problem so far, and the nodes that may hold a better one.
 * Solutions and a node's choices are integers whose meaning is the family's. Costs are minimised.
 */
#ifndef WALRAS_TREE_H
#define WALRAS_TREE_H

#include "common/comm/comm.h"

typedef struct node {
    double bound;    /* on all solutions under it */
    double priority; /* the least goes first */
    int_list choices;
    double_list prices; /* to start from */
} node;

typedef struct tree {
    double unit;      /* all costs are multiples of this; 0 if they are not */
    double gap;       /* a solution must be better by this share to be worth looking for */
    double most_cost; /* no solution costs more */
    double cost;      /* of `solution`; infinite without one */
    int_list solution;
    LIST(node) open;
    double work; /* done so far, as the family counts it: a unit is about a nanosecond */
    double expanded, plunges;
    const comm *comm; /* the ranks that expand this node together */
} tree;

/* The least multiple of the unit that the bound allows, with a guard against its rounding error. */
double bound_rounded_up(double bound, double unit);
/* A bound above this is clearly above the cost. */
double bound_beyond(double cost);
/* The greatest common divisor of costs that are all whole quarters, and otherwise 0. */
double common_unit(const double *costs, size_t count);

/* A bound above this shows that nothing is worth looking for. */
double tree_cutoff(const tree *t);

/* Keeps the solution if it is the best so far. */
failure *tree_offer(tree *t, double cost, const int *solution, size_t length);
/* Adds a copy of the node, unless its bound is above the cutoff. */
failure *tree_add(tree *t, const node *n);

failure *tree_save(const tree *t, record *to);
/* Takes in the saved nodes, the solution if it is better, and the counts. */
failure *tree_merge(tree *t, const record *from);

void node_free(node *n);
/* Leaves no nodes, no solution and no counts, and the cost as it is. */
void tree_clear(tree *t);

#endif
