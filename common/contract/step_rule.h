/* How ACCPM adapts its steps to what they gain. A step's gain ratio is what it gained over what the
 * model predicted, and is negative for a loss. */
#ifndef WALRAS_STEP_RULE_H
#define WALRAS_STEP_RULE_H

#include <math.h>

typedef struct step_rule {
    /* The trust radius grows after a long step whose gain ratio is above the first of these, and
     * grows faster above the second. It shrinks after any step whose ratio is below the third. */
    double grow_above, grow_fast_above, shrink_below;
    /* The proximal centre follows a step that lost by this share of the way. */
    double drift;
    /* While the model predicts well, the epigraph cut may weigh up to this many times its base. */
    double most_epigraph_factor;
} step_rule;

/* The default, for an oracle whose pass gives few cuts. A rule that shrinks the radius sooner does
 * better on the standard test functions, and far worse on badly scaled ones. */
static const step_rule FEW_CUTS_STEPS = {
    .grow_above = 0.1, .grow_fast_above = 0.5, .drift = 0.2, .most_epigraph_factor = 100};

/* With many cuts in each pass, as in column generation, a step that loses still fills in the model.
 * So only a large loss shrinks the radius. */
static const step_rule MANY_CUTS_STEPS = {
    .grow_above = 0.1, .grow_fast_above = 0.5, .shrink_below = -3, .most_epigraph_factor = 1};

#endif
