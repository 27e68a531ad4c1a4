/* The volume algorithm (Barahona and Anbil, 2000): subgradient steps from the best prices, along a
 * running mean of the slopes. A step costs next to nothing, and a few hundred give three digits on
 * thousands of prices. That suits the opening of a run and the nodes of a search.
 *
 * It needs the settings' `target`, and takes no feasibility cuts. */
#include "master/centre/supply.h"
#include "master/dual/slope_method.h"

static const double FIRST_SIZE = 0.1, MOST_SIZE = 2, LONGER = 1.1, SHORTER = 0.66;
enum { PATIENCE = 10 };

/* The newest slope's share of the mean. */
static const double MOST_SHARE = 0.2, LEAST_SHARE = 0.025;

typedef struct volume {
    dual dual;
    double *mean_slope;
    double step_size;  /* as a share of Polyak's step; 0 before the first */
    double idle_steps; /* since the last gain */
} volume;

static failure *create(void *state, master_run *run)
{
    volume *v = state;
    TRY(slope_method_create(state, run));
    NEW(&v->dual.memory, v->mean_slope, v->dual.price_count);
    return NULL;
}

/* Returns whether the newest slope agrees with the mean so far. */
static bool update_mean(volume *v)
{
    dual *d = &v->dual;
    double *mean = v->mean_slope, *slope = d->scratch, both = 0, old = 0, newest = 0;
    for (int i = 0; i < d->price_count; i++) {
        slope[i] = d->recovery.quantity[i] - supply_at(&d->smooth, i, d->point[i]).quantity;
        both += slope[i] * mean[i];
        old += mean[i] * mean[i];
        newest += slope[i] * slope[i];
    }
    double shortest = (old - both) / (old - 2 * both + newest);
    double share = old == 0 ? 1 : fmin(fmax(shortest, LEAST_SHARE), MOST_SHARE);
    for (int i = 0; i < d->price_count; i++)
        mean[i] += share * (slope[i] - mean[i]);
    return both >= 0;
}

static failure *next_point(void *state)
{
    volume *v = state;
    dual *d = &v->dual;
    double to_target = d->run->settings->target - d->centre_value;
    bool agrees = update_mean(v);
    v->idle_steps = d->gain > 0 ? 0 : v->idle_steps + 1;
    if (v->step_size == 0)
        v->step_size = FIRST_SIZE;
    else if (d->gain > 0 && agrees)
        v->step_size = fmin(LONGER * v->step_size, MOST_SIZE);
    else if (-d->gain > 0.5 * to_target || fmod(v->idle_steps + 1, PATIENCE) == 0)
        v->step_size *= SHORTER;

    double squares = 0;
    for (int i = 0; i < d->price_count; i++)
        squares += v->mean_slope[i] * v->mean_slope[i];
    double step = squares > 0 ? v->step_size * to_target / squares : 0;
    for (int i = 0; i < d->price_count; i++)
        d->point[i] = d->proximal_centre[i] + step * v->mean_slope[i];
    point_clamp(d->problem, d->point);
    return NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    volume *v = state;
    TRY(stored_number(stored, "step_size", &v->step_size));
    TRY(stored_number(stored, "idle_steps", &v->idle_steps));
    TRY(stored_array(stored, "mean_slope", v->mean_slope, (size_t)v->dual.price_count));
    return dual_save_or_load(&v->dual, stored);
}

const master_method volume_method = {.name = "volume",
                                     .state_size = sizeof(volume),
                                     .create = create,
                                     .next_point = next_point,
                                     .save_or_load = save_or_load,
                                     SLOPE_METHOD_OPERATIONS};
