/* The deterministic equivalent: one program with a copy of a stage for each node of the tree, or of
 * a part of it. Stage 0 comes first. */
#ifndef WALRAS_EQUIVALENT_H
#define WALRAS_EQUIVALENT_H

#include "common/data/event_tree.h"

typedef struct walk_step {
    branching at;
    int index, end;
    double probability; /* of the whole path down to here */
    int first_column;   /* of this node's copy */
} walk_step;

/* Visits nodes, each before those below it. */
typedef struct tree_walk {
    const event_tree *tree;
    int stage;       /* of the present node */
    walk_step *path; /* by stage */
    double *value;   /* by site, along the path */
    branching below;
    stage scratch;
    arena memory;
} tree_walk;

/* Close it after a failure too. */
failure *walk_open(tree_walk *w, const event_tree *t);
void walk_close(tree_walk *w);

/* The walk will cover these events of the first branching, and all below them. */
void walk_start(tree_walk *w, int first, int count);
bool walk_next(tree_walk *w);

/* Replaces `to` by the deterministic equivalent of these first events. Costs are weighted by
 * probability, and those of stage 0 by `first_weight`. */
failure *equivalent_of_events(tree_walk *w, int first, int count, double first_weight,
                              linear_program *to);
/* Replaces `to` by the program of the one scenario whose values the walk holds. */
failure *equivalent_of_path(tree_walk *w, linear_program *to);
/* Replaces `to` by the program in which all random numbers are at their means. */
failure *equivalent_of_mean(tree_walk *w, linear_program *to);

#endif
