/* Benders decomposition, in the form that the master solves. The prices are the first stage's
 * decisions. A block is an event of the first branching, with all that follows it. The objective is
 * the negative of the expected cost. */
#ifndef WALRAS_BENDERS_H
#define WALRAS_BENDERS_H

#include "common/data/label.h"
#include "workers/oracles/scenarios/recourse.h"
#include "workers/solvers/cut_model/cut_model.h"

/* Messages call events and columns by these names. */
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
    /* These are the first stage's rows. Each cut records its row, and the sign that the row has in
     * it. A feasibility cut from the events records the event, with a zero. */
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

/* Starts the master from the best decisions for the mean scenario or, if there are none, from any
 * that the first stage's rows allow. If the rows allow none, it fails as infeasible, with a proof
 * in the model. */
failure *benders_find_start(benders *b);

/* From the next run on, columns must be whole numbers where the model says so. Beyond the first
 * stage, that needs `integrality_applies`. */
void benders_insist_on_integers(benders *b);

/* Finds the best decisions when all random numbers are at their means. If that program is
 * infeasible or unbounded, `found` is false and x is left alone. */
failure *benders_solve_mean(const event_tree *t, bool whole_numbers, double *x, bool *found);

#endif
