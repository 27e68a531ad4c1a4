/* One block of a standard form, with its share of the iterates; see form.h and layout.h.
 *
 * Every copy of a shared node has the same value. Its equation is a sum over the blocks, to which
 * only the owner brings the right-hand side, the cost and the bounds. So a block's right-hand sides
 * and residuals are partial sums at its boundary, and no block needs another's columns. */
#ifndef WALRAS_BARRIER_BLOCK_H
#define WALRAS_BARRIER_BLOCK_H

#include "common/data/record.h"
#include "workers/solvers/multifrontal/pattern.h"

/* A point, or a direction. In a direction, s and z are shares of the point's own. */
typedef struct block_vectors {
    double *x;     /* by column */
    double *v;     /* by node: a row's price, or a kept column's value. A zero follows */
    double *s, *z; /* by bound: its slack and its multiplier */
} block_vectors;

/* Column j has the lower bound j if j < bounded, and the upper bound  bounded + j  if
 * j < two_sided. The bounds of the kept columns follow. With u the value of the bound's node,
 *
 *     s = x + slope u - limit,    s = -x + slope u - limit,    s = slope u - limit. */
typedef struct block_shape {
    int two_sided, bounded, columns, elements;
    int interior, nodes;
    int bounds, entries;
} block_shape;

/* The scaled data, and how its solution becomes the program's. */
typedef struct block_data {
    int *first, *node, *last; /* by element, as in the form */
    double *value;
    double *cost, *curvature; /* by column */
    double *limit, *slope;    /* by bound */
    int *bound_node;          /* by bound of a kept column */
    char *negative, *owned;   /* by node; a kept column's pivot is negative */
    double *side;             /* by node: a row's right-hand side, or a kept column's cost */
    double *node_curvature;
    double *size; /* by node: what its residual is measured against; infinite in a copy */

    /* The program's row or column, or NO_ORIGIN; and the factor that gives its price or value. */
    int *column_origin, *node_origin, *bound_origin;
    double *column_scale, *node_scale, *bound_scale;
} block_data;

typedef struct block {
    block_shape shape;
    block_data data;

    block_vectors point, direction, corrector;
    double *dual_residual;  /* by column: c + Qx - A'y - G'z */
    double *bound_residual; /* by bound: limit + s - Gx */
    double *node_residual;  /* b - Ax for a row, and as the first for a kept column */
    double *terms;          /* by node: the sum of |a x| over its eliminated columns */

    /* The Newton system; see newton.c. */
    edge_list edges;
    int *slots;
    double *theta, *coupling, *follow;
    double *right; /* by node: the right-hand side, and then the solution */
} block;

static inline int first_node_bound(block_shape shape)
{
    return shape.bounded + shape.two_sided;
}

/* Points the arrays into `bytes`, and returns how many they take. `bytes` may be NULL. */
size_t block_data_place(block_data *data, block_shape shape, char *bytes);

/* Allocates the vectors, once the shape and the data are there. */
failure *block_allocate(block *b, arena *owner);

/* Subtracts from `to` the left-hand sides of the nodes' equations at these vectors. For a
 * direction, `z_unit` is the point's z; for the point it is NULL. */
void block_subtract_product(const block *b, const block_vectors *at, const double *z_unit,
                            double *to);

#endif
