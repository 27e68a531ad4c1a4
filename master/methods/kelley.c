/* Kelley's cutting-plane method: the next point is the optimum of the model. That is found as the
 * centre under a very heavy epigraph cut, within a wide trust region that keeps it finite. */
#include "master/cutting_plane/cutting_plane.h"

static failure *create(void *state, master_run *run)
{
    return cutting_plane_create(state, run, (centring_style){.counts_as = FROM_MODEL_OPTIMUM});
}

static failure *next_point(void *state)
{
    cutting_plane *plane = state;
    bool placed = false;
    TRY(cutting_plane_intervene(plane, &placed));
    if (placed)
        return NULL;
    if (!dual_of_quantity(&plane->dual)) {
        if (plane->dual.run->now.iteration == 1)
            cutting_plane_open_region(plane);
        cutting_plane_widen_region(plane);
    }
    TRY(cutting_plane_choose_prices(plane));
    return cutting_plane_move(plane, (centring_weights){.epigraph_weight = HEAVY_EPIGRAPH_WEIGHT});
}

const master_method kelley_method = {.name = "kelley",
                                     .state_size = sizeof(cutting_plane),
                                     .create = create,
                                     .next_point = next_point,
                                     .absorb = cutting_plane_absorb,
                                     .save_or_load = cutting_plane_save_or_load,
                                     CUTTING_PLANE_OPERATIONS};
