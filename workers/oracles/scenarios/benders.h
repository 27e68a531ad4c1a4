/* Benders decomposition, as the engine sees it. The prices are the first stage's decisions, a block
 * is an event of the first branching with all that follows it, and the objective is the negative of
 * the expected cost. */
#ifndef WALRAS_BENDERS_H
#define WALRAS_BENDERS_H

#include "common/data/label.h"
#include "workers/oracles/scenarios/recourse.h"
#include "workers/solvers/cut_model/cut_model.h"

/* For the messages. */
typedef struct stage_names {
    labeller events, first_columns;
} stage_names;

typedef struct benders {
    event_tree tree; /* shares its lists with the caller's */
    stage_names names;
    double constant; /* of the objective */
    bool fixed;
    const recourse_method *method;
    decomposition engine;
    cut_model model;
    /* The first stage's rows. A cut's primal combination is its row and the sign that it has in the
     * cut; that of a feasibility cut from the events is the event, with a zero. */
    cut_list inequalities, equalities;
    bool *integer; /* by column */
    double *slope, *negated;
    arena memory;
} benders;

/* Integer columns are relaxed. With `fixed` decisions, one pass of the engine evaluates them. Close
 * it after a failure too. */
failure *benders_open(benders *b, const event_tree *t, stage_names names, double constant,
                      const double *fixed);
void benders_close(benders *b);

/* Has the engine start from the best decisions for the mean or, without those, from any that the
 * first stage's rows allow. Fails as infeasible, with a proof in the model, if there are none. */
failure *benders_find_start(benders *b);

/* From the next run on, columns must be whole numbers where the model says so. Beyond the first
 * stage, that needs `integrality_applies`. */
void benders_insist_on_integers(benders *b);

/* The best decisions if all that is random were at its mean. `found` is false, and x is left alone,
 * if that program is infeasible or unbounded. */
failure *benders_solve_mean(const event_tree *t, bool whole_numbers, double *x, bool *found);

#endif
