/* What the files of the barrier method share. All figures are in the scaled units. */
#ifndef WALRAS_BARRIER_STATE_H
#define WALRAS_BARRIER_STATE_H

#include "workers/barrier/block.h"
#include "workers/barrier/goal.h"
#include "workers/barrier/separator_tree.h"
#include "workers/barrier/structure.h"
#include "workers/solvers/smooth/evidence.h"

#include <math.h>

enum { PRIMAL, DUAL, SIDES };

/* Of the present point. */
typedef struct measures {
    double primal, dual;             /* the two objectives */
    double complementarity;          /* s . z */
    double primal_cost, dual_cost;   /* what the residuals are worth: at the prices, and at x */
    double primal_error, dual_error; /* the largest relative residuals */
} measures;

/* What is added to the diagonal of the Newton system. */
typedef struct regularisation {
    double primal;
    double free; /* divided by 1 + x^2, for an eliminated column without bounds */
    double dual;
} regularisation;

typedef struct barrier barrier;

/* A way to factor and solve the nodes' system. All but `close` are collective. */
typedef struct newton_backend {
    const char *name;
    /* Fills in the factor's figures in `structure`. `close` follows, after a failure too. */
    failure *(*analyse)(barrier *b);
    failure *(*factor)(barrier *b);
    /* Replaces each block's `right` by the solution. */
    void (*solve)(barrier *b);
    void (*close)(barrier *b); /* optional */
} newton_backend;

enum { MOST_SUMS = 8 };

struct barrier {
    const comm *comm;
    barrier_goal goal;
    structure_counts structure;
    int first_block, own_blocks;
    block *blocks; /* this rank's */
    separator_tree tree;
    const newton_backend *backend;
    void *backend_state;

    double cost_scale, constant; /* the objective is the constant plus the scale times `primal` */
    double bound_count;
    bool quadratic;
    regularisation added;
    measures now;
    double (*sums)[MOST_SUMS]; /* by block of any rank; zero between uses */

    double iteration, restarts;
    double last_progress, least_merit; /* the last iteration that lowered the merit clearly */
    double short_steps;                /* in a row */
    arena memory;
};

#define FOR_BLOCKS(each, b) \
    for (block *each = (b)->blocks; each < (b)->blocks + (b)->own_blocks; each++)

static inline int block_number(const barrier *b, const block *own)
{
    return b->first_block + (int)(own - b->blocks);
}

static inline double mean_complementarity(const barrier *b)
{
    return b->now.complementarity / larger(1, b->bound_count);
}

static inline double barrier_objective(const barrier *b)
{
    return b->constant + b->cost_scale * b->now.primal;
}

/* A scaled cost as a share of the objective, or of 1. */
static inline double relative_cost(const barrier *b, double cost)
{
    return b->cost_scale * cost / larger(1, fabs(barrier_objective(b)));
}

/* Collective: adds up what the blocks have put into `sums`, in the order of the blocks. */
void barrier_total(barrier *b, double totals[MOST_SUMS]);

/* Collective: runs a sweep of the tree on the boundaries of the blocks' `right`. */
void barrier_sweep(barrier *b, void (*sweep)(separator_tree *t));

#endif
