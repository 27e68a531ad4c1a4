/* What was found in a model, and the method that is to solve it. */
#ifndef WALRAS_SOLVE_PLAN_H
#define WALRAS_SOLVE_PLAN_H

#include "formats/model/convex_model.h"

/* The values are stored in checkpoints and results. */
typedef enum solve_method {
    METHOD_IPM,
    METHOD_LAGRANGIAN,
    METHOD_BENDERS,
    METHOD_SADDLE,
    METHOD_WHOLE,
    METHOD_AUTO
} solve_method;

#define SOLVE_METHODS "auto|ipm|lagrangian|benders|saddle|whole"

const char *solve_method_name(solve_method method);
/* METHOD_AUTO for a name that is no other method's. */
solve_method solve_method_named(const char *name);

typedef struct solve_plan {
    solve_method method;
    bool integer, nonlinear; /* a quadratic objective alone does not count as the second */
    bool by_suffix;          /* ipm: in the blocks that an .nl file gives */
    bool may_hand_over;      /* the user chose neither the method nor the blocks */
    int_list row_block;      /* lagrangian: as in a .dec file */
    int_list column_block;   /* benders: as in linked_blocks.h */
} solve_plan;

typedef struct plan_request {
    solve_method method;
    const int *row_block; /* from a .dec file, or NULL */
    bool named_dec;       /* the user named that file, and it was not just found beside the model */
    bool no_blocks;       /* for METHOD_AUTO and METHOD_IPM: use none, and seek none */
    const notifier *explanation;
} plan_request;

/* Says in a line what it found and chose. Fails if the method asked for does not suit. */
failure *solve_plan_choose(solve_plan *plan, const convex_model *m, plan_request asked);

/* How many blocks `column_block` has. */
int solve_plan_column_blocks(const solve_plan *plan);

/* For checkpoints and messages. */
bool solve_plan_is_saved(const record *in);
failure *solve_plan_save(const solve_plan *plan, record *to);
failure *solve_plan_load(solve_plan *plan, const record *from);
/* Fails unless a plan that was loaded fits the program. */
failure *solve_plan_check(const solve_plan *plan, const linear_program *p);
void solve_plan_free(solve_plan *plan);

#endif
