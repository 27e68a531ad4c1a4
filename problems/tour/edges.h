/* Finds good prices for the 1-trees from the edge form of the same bound. */
#ifndef WALRAS_TOUR_EDGES_H
#define WALRAS_TOUR_EDGES_H

#include "problems/tour/improve.h"
#include "workers/solvers/places/one_tree.h"

typedef struct edge_task {
    one_tree *tree;
    const tour_improver *improver; /* with a tour, and candidates */
    double first_radius;
    double *price;     /* by place: to start from, and the result */
    cut_list *mixture; /* gets a cut that shows those prices to be optimal, if they are */
} edge_task;

/* Collective. */
failure *edges_refine(const comm *t, const settings *given, edge_task *task);

#endif
