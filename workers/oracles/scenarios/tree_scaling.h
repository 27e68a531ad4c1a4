/* Puts a stochastic program into other units. */
#ifndef WALRAS_TREE_SCALING_H
#define WALRAS_TREE_SCALING_H

#include "common/data/event_tree.h"
#include "workers/solvers/linear/scaling.h"

/* `units` lists the rows and columns of all stages in turn, as in one scenario's program. */
void events_scale(event_tree *t, linear_scaling units);

#endif
