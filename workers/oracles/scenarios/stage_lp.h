/* The LP of one stage at a given state s: the least of  cost . y + theta,  where cuts on the next
 * state stand for the later stages. Cuts here are those of a convex cost Q:
 *
 *     Q(s) >= constant + a . s,    or for feasibility    0 >= constant + a . s. */
#ifndef WALRAS_STAGE_LP_H
#define WALRAS_STAGE_LP_H

#include "common/data/cuts.h"
#include "common/data/event_tree.h"
#include "workers/solvers/linear/linear.h"

/* An LP that is unbounded for lack of cuts is solved in a growing box. If it stays unbounded in the
 * largest box, the model is taken to be unbounded. */
static const double FIRST_BOX = 1e4, BOX_GROWTH = 4, LARGEST_BOX = 1e13;

typedef struct stage_lp {
    const event_tree *tree;
    int number, state_size, own_rows;
    double least_cost;
    stage copy;    /* with theta as its last column and the cuts as its last rows */
    int *source;   /* by place in the next state: a column, or -1 less the place in this state */
    double *slope; /* of the last answer's value, in the state */
    bool loaded;
    const cut_list *cuts; /* those in the copy, ... */
    int cut_count;        /* ... and how many they were then */
    linear_program at_state, elastic;
    linear_solver solver, elastic_solver;
    arena memory;
} stage_lp;

typedef struct stage_answer {
    linear_answer lp;
    double value;    /* of the cut: on the cost with theta or, if infeasible, on the violations */
    double own_cost; /* of the solution, without theta */
    bool gives_cut;  /* the value and the slope bound the true cost from below */
} stage_answer;

/* Close it after a failure too. */
failure *stage_lp_open(stage_lp *s, const event_tree *t, int number);
void stage_lp_close(stage_lp *s);

/* These two apply linear_rest and linear_archive to the solvers. The caller restores `cuts`. */
failure *stage_lp_rest(stage_lp *s);
failure *stage_lp_archive(stage_lp *s, archive *a);

/* `value` has a number for each site. */
void stage_lp_set_event(stage_lp *s, const double *value);
failure *stage_lp_set_cuts(stage_lp *s, const cut_list *cuts);

/* Before the last stage, an LP may be unbounded for want of cuts. It is then solved with its
 * columns within `box` of zero. */
failure *stage_lp_solve(stage_lp *s, const double *state, double box, linear_basis *basis,
                        stage_answer *out);
void stage_lp_next_state(const stage_lp *s, const double *state, const double *y, double *next);

#endif
