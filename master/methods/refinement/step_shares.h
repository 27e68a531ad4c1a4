/* What share of each group's change to take, when all in full would not lower the cost enough. */
#ifndef WALRAS_METHODS_REFINEMENT_STEP_SHARES_H
#define WALRAS_METHODS_REFINEMENT_STEP_SHARES_H

#include "master/centre/model.h"
#include "master/dual/dual.h"

/* The changes that the groups have proposed in a round, which are the cuts of their answers. */
typedef struct round_step {
    double *share;           /* by group: how much of its change is taken */
    int *moved, moved_count; /* the prices whose quantities change */
    double *change;          /* by price, for those: the changes at these shares, added up */
    double constant;         /* the same for the cuts' constants */
    double promise;          /* the change in cost at the old prices; negative */
} round_step;

typedef struct step_shares {
    model model;
    cut_list options;      /* each group's "stay" and "change" */
    double *price, *slope; /* secants */
    arena memory;
} step_shares;

failure *step_shares_create(step_shares *s, const dual *d);
void step_shares_free(step_shares *s);

/* Each sets the shares of a step that was added up in full. The first centres on the options, and
 * the second takes Newton steps on one share at a time. */
failure *step_shares_at_centre(step_shares *s, dual *d, round_step *step);
void step_shares_in_turn(step_shares *s, const dual *d, round_step *step);

#endif
