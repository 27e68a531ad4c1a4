/* Makes a model ready for solve.h. Fill in the `model` of a zeroed state on every rank, and then
 * call these two functions in order. Free the state after a failure too. */
#ifndef WALRAS_STOCHASTIC_MODEL_H
#define WALRAS_STOCHASTIC_MODEL_H

#include "problems/stochastic/state.h"

typedef enum stochastic_method {
    STOCHASTIC_AUTO, /* Benders decomposition, unless the integer columns need the dual */
    STOCHASTIC_BENDERS,
    STOCHASTIC_DUAL,
    STOCHASTIC_SADDLE
} stochastic_method;

/* Fails if the method cannot take the model's integer columns. */
failure *stochastic_choose_method(stochastic_state *t, stochastic_method asked);

/* Collective: gives every rank the same units for this program. */
typedef failure *units_source(void *context, const linear_program *p, arena *owner,
                              linear_scaling *units);

/* Collective. Scales the tree to units that suit the mean of the scenarios. They are chosen anew
 * unless there is a `source`, as there must be for a resumed run. */
failure *stochastic_scale(stochastic_state *t, const comm *all, units_source *source,
                          void *context);

#endif
