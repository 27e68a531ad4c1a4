/* The subgradient method, with Polyak's step towards a target above the best value. */
#include "common/base/sum.h"
#include "master/dual/slope_method.h"

/* The target comes halfway back after this many steps without a gain. */
enum { PATIENCE = 20 };

typedef struct subgradient {
    dual dual;
    double target_gain; /* of the target over the best value; 0 before the first step */
    double idle_steps;  /* since the last gain */
} subgradient;

static failure *accepts(const decomposition *d)
{
    TRY(dual_needs_prices(d));
    if (d->ball_radius > 0 || (d->equalities && cuts_count(d->equalities)))
        return failure_new(WALRAS_BAD_INPUT,
                           "the subgradient method takes no ball and no equalities");
    return NULL;
}

/* Returns how far the target lies above the last value. */
static double adapt_target(subgradient *s, double slope_length)
{
    const dual *d = &s->dual;
    if (!isfinite(d->gain) && s->target_gain != 0)
        return 0;
    if (s->target_gain == 0)
        s->target_gain = slope_length * dual_first_step_length(d) / 2;
    else if (d->gain >= s->target_gain / 2)
        s->target_gain *= 1.5;
    s->idle_steps = d->gain > 0 ? 0 : s->idle_steps + 1;
    if (fmod(s->idle_steps, PATIENCE) == PATIENCE - 1)
        s->target_gain /= 2;
    return s->target_gain + fmax(-d->gain, 0);
}

static failure *next_point(void *state)
{
    subgradient *s = state;
    dual *d = &s->dual;
    const cut_list *cuts = &d->cuts.pool.cuts;
    double length = dual_projected_slope(d), *slope = d->scratch, rise = adapt_target(s, length);
    /* At infeasible prices, the step goes onto the far side of the most violated cut. */
    for (int j = 0, worst = -1; j < cuts_count(cuts); j++) {
        double violation = -cuts->cuts.at[j].constant - cut_dot(cuts, j, d->point);
        if (!cuts->cuts.at[j].feasibility || violation <= (worst < 0 ? 0 : rise / 1.5))
            continue;
        worst = j;
        ZERO(slope, d->price_count);
        cut_add_to(cuts, worst, 1, slope);
        length = sqrt(sum_of_products(slope, slope, d->price_count));
        rise = 1.5 * violation;
    }
    for (int i = 0; length > 0 && i < d->price_count; i++)
        d->point[i] += rise / (length * length) * slope[i];
    point_clamp(d->problem, d->point);
    return NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    subgradient *s = state;
    TRY(stored_number(stored, "rival_weight", &s->target_gain));
    TRY(stored_number(stored, "stride", &s->idle_steps));
    return dual_save_or_load(&s->dual, stored);
}

const master_method subgradient_method = {.name = "subgradient",
                                          .state_size = sizeof(subgradient),
                                          .accepts = accepts,
                                          .create = slope_method_create,
                                          .next_point = next_point,
                                          .save_or_load = save_or_load,
                                          SLOPE_METHOD_OPERATIONS};
