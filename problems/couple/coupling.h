/* The user's models, as the job file couples them:
 *
 *     minimise  sum_k cost_k,    with limits on the totals  y = sum_k q_k  and on outcomes P(y).
 *
 * Block k answers prices u with a plan that minimises  cost_k + u . q_k.  A simulator answers
 * totals with outcomes. Blocks and simulators are the parts. */
#ifndef WALRAS_COUPLING_H
#define WALRAS_COUPLING_H

#include "problems/convex/model.h"
#include "problems/couple/journal.h"
#include "problems/family/job.h"
#include "workers/oracles/children/external.h"

typedef struct block_model {
    const char *path; /* NULL for a part that is a program */
    convex_model written;
    struct nonlinear_block *nonlinear; /* NULL for a linear one */
    int *column;                       /* by good; -1 for one that it does not have */
} block_model;

typedef struct part {
    const char *name;
    int line; /* of its first key */
    external program;
    block_model model;
    bool convex; /* the user declares a simulator's limits convex */
    double step; /* of its finite differences, as a share of a good's size */
} part;

typedef struct limit {
    const char *name;
    int line;
    int simulator, good; /* one of them is -1 */
    double sign, bound;  /* sign value <= sign bound */
    bool equality;
} limit;

/* A zeroed coupling is empty. */
typedef struct coupling {
    const comm *comm;
    names goods;
    LIST(part) blocks, simulators;
    LIST(limit) limits;
    journal journal;
    double calls; /* of simulators by this rank, without those that the journal saved */
    arena memory;
} coupling;

static inline int goods_count(const coupling *c)
{
    return names_count(&c->goods);
}

/* A plan is an array. It starts with the fields below, followed by the prices that it answers
 * and its quantities, both by good, and then the columns of a model. The block's least value at
 * those prices is at most PLAN_SHORTFALL below the plan's. */
enum { PLAN_KIND, PLAN_COST, PLAN_SHORTFALL, PLAN_PRICES };
enum { BEST_PLAN, SOME_PLAN, RAY };

static inline int plan_quantities(const coupling *c)
{
    return PLAN_PRICES + goods_count(c);
}

static inline int plan_columns(const coupling *c)
{
    return PLAN_PRICES + 2 * goods_count(c);
}

static inline size_t plan_size(const coupling *c, int block)
{
    return (size_t)plan_columns(c) + c->blocks.at[block].model.written.linear.program.columns.count;
}

void coupling_free(coupling *c);

/* io.c */
bool coupling_owns_section(const char *section);
failure *coupling_read(coupling *c, job *j); /* collective */

/* plans.c. Both set the quantities of a plan, and the linear part of its cost. */
void plan_evaluate_linear(const coupling *c, int block, double *plan);
failure *plan_append(const coupling *c, int block, const double *price, const double *x, int kind,
                     double_list *plans);

/* models.c */
failure *model_load(coupling *c, job *j, int block); /* collective */
void model_close(block_model *m);
/* Appends a best plan or, if there is none, some plan and a ray. `hint` is where the last call left
 * off, or empty. */
failure *model_answer(const coupling *c, int block, const double *price, double_list *hint,
                      double_list *plans);
/* Sets a plan's cost and quantities from its columns. */
failure *model_evaluate_plan(const coupling *c, int block, double *plan);
/* For `verify`: fails unless these columns are feasible. */
failure *model_check(const block_model *m, const double *x);

/* nonlinear_block.c: the same operations for a model with nonlinear terms */
failure *nonlinear_open(block_model *m, arena *owner);
void nonlinear_close(struct nonlinear_block *b);
failure *nonlinear_answer(const coupling *c, int block, const double *price, double_list *hint,
                          double_list *plans);
failure *nonlinear_cost(struct nonlinear_block *b, const double *x, double *cost);
failure *nonlinear_check(struct nonlinear_block *b, const double *x);

/* joint_lp.c */
/* Whether all blocks are linear model files, and so make one LP. */
bool joint_lp_is_possible(const coupling *c);
/* Finds the least cost of that LP under the limits on goods. If there is none, `cost` is
 * unchanged. */
failure *joint_lp_optimum(const coupling *c, double *cost);

/* ask.c. Both look in the journal first. */
/* Replaces `plans`. */
failure *ask_block(coupling *c, int block, const double *price, double_list *hint,
                   double_list *plans);
/* Replaces `outcomes`, which has a place for every limit. The gradients follow, limit by limit, if
 * the simulator gave them. */
failure *ask_simulator(coupling *c, int simulator, const double *total, double_list *outcomes);

#endif
