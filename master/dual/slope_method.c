#include "master/dual/slope_method.h"

/* Such steps gain little each. A gain is progress from the gap asked for over this. */
static const double SMALL_GAINS = 1000;

failure *slope_method_create(void *state, master_run *run)
{
    return dual_create(state, run, false);
}

failure *slope_method_start(void *state)
{
    dual_start(state);
    return NULL;
}

/* No later cut corrects an inexact value, so only an oracle with accuracy on demand may give one.
 */
failure *slope_method_write_query(void *state, request *evaluation)
{
    (void)evaluation;
    dual *d = state;
    return dual_write_query(d, !d->problem->oracle->on_demand);
}

failure *slope_method_absorb(void *state)
{
    TRY(pass_absorb(state, 0));
    pass_note_gain(state, SMALL_GAINS);
    return NULL;
}

void slope_method_destroy(void *state)
{
    dual_free(state);
}
