/* The Frank-Wolfe method, for smooth costs. Each group's past is merged into one cut, which is its
 * present solution. The optimum of the model with that cut and the newest is the line search
 * between the two, and it is found as the centre under a very heavy epigraph cut. */
#include "master/cutting_plane/cutting_plane.h"

static failure *accepts(const decomposition *d)
{
    if (d->smooth.form == SMOOTH_OF_QUANTITY)
        return NULL;
    return failure_new(WALRAS_BAD_INPUT, "frank-wolfe needs costs that are smooth");
}

static failure *create(void *state, master_run *run)
{
    return cutting_plane_create(state, run, (centring_style){.aggregates = true});
}

static failure *next_point(void *state)
{
    cutting_plane *plane = state;
    bool placed = false;
    TRY(cutting_plane_intervene(plane, &placed));
    if (placed)
        return NULL;
    TRY(cutting_plane_choose_prices(plane));
    return cutting_plane_move(plane, (centring_weights){.epigraph_weight = HEAVY_EPIGRAPH_WEIGHT});
}

const master_method frank_wolfe_method = {.name = "frank-wolfe",
                                          .state_size = sizeof(cutting_plane),
                                          .accepts = accepts,
                                          .create = create,
                                          .next_point = next_point,
                                          .absorb = cutting_plane_absorb,
                                          .save_or_load = cutting_plane_save_or_load,
                                          CUTTING_PLANE_OPERATIONS};
