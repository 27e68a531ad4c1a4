/* The Lagrangian relaxation of linear or integer programs that are joined by linking rows. At
 * prices u, block k is worth  weight_k min (cost - u . links) . x  over its own program. Each cut
 * comes from one solution or one ray of a block, and records it. */
#ifndef WALRAS_LAGRANGIAN_H
#define WALRAS_LAGRANGIAN_H

#include "common/base/marks.h"
#include "common/data/label.h"
#include "workers/solvers/cut_model/cut_model.h"

typedef struct priced_block {
    linear_program program;
    LIST(linear_entry) links; /* their rows are prices */
    double weight;            /* a number of copies, or a probability */
    /* A cut records the first `recorded` columns, numbered from `first_recorded` on. */
    int first_recorded, recorded;
} priced_block;

/* Takes the prices off the block's costs, and fills `terms` for linear_inherit. */
void priced_block_charge(priced_block *b, const double *price, double *terms);

typedef struct block_source {
    /* Fills an empty block. */
    failure *(*make)(const void *context, int block, priced_block *to);
    int (*owner)(const void *context, int recorded); /* the block that records this column */
    labeller names;                                  /* its context is that of the functions too */
    double constant;                                 /* of the objective */
    double cost_scale;
} block_source;

typedef struct lagrangian {
    block_source source;
    decomposition engine; /* the caller adds the prices' bounds, h and any equalities */
    cut_model model;
    bool without_costs; /* a positive value then proves that the rows cannot be met */
    double work;        /* of this rank's solvers */
    double *slope;
    int *touched;
    marks marked;
    arena memory;
} lagrangian;

/* The oracle fails as infeasible if a block is, and as unbounded if the prices run away. Close it
 * after a failure too. */
failure *lagrangian_open(lagrangian *l, block_source source, int price_count, int block_count);
void lagrangian_close(lagrangian *l);

/* Adds the solutions that the cuts record, times the cuts' weights, to `recorded`. */
void lagrangian_mix(const cut_list *cuts, double *recorded);

#endif
