/* The proximal analytic-centre cutting-plane method (Babonneau, Beltran, Haurie, Tadonki and Vial).
 * The next point is the analytic centre of the set where the model is above the best value, with a
 * proximal term that keeps it within about a trust radius of the proximal centre. */
#include "master/cutting_plane/cutting_plane.h"

/* The epigraph cut weighs this much against each other slack. More moves the centre towards the
 * model's optimum, as in Kelley's method. */
static const double BASE_WEIGHT = 4, LOOSE_BASE_WEIGHT = 2;

/* With few prices, Newton steps are cheap and calls are what counts. The epigraph cut is then
 * heavier by a factor that rises while the model predicts well, and falls after a loss. */
enum { FEW_PRICES = 100 };
static const double FIRST_FACTOR = 10, HEAVIER = 10, LIGHTER = 4;

typedef struct accpm {
    cutting_plane plane;
    step_rule rule;
    double epigraph_weight; /* in base weights; 0 before the first centring */
} accpm;

static failure *create(void *state, master_run *run)
{
    accpm *a = state;
    a->rule = run->problem->steps ? *run->problem->steps : FEW_CUTS_STEPS;
    return cutting_plane_create(&a->plane, run, (centring_style){.counts_as = FROM_CENTRE});
}

/* The radius grows after a long step that gained much of what the model predicted, and shrinks
 * after one that gained nothing. Once the model predicts less than the gap asked for, it remains to
 * show that there is nothing further out either. */
static void adapt_trust_radius(dual *d, const step_rule *rule, double step_length)
{
    double ratio = dual_gain_ratio(d);
    bool long_step = step_length > 0.3;
    bool gentle_slope = d->problem->unknown_scale && ratio > 0.1 && long_step;
    if (!isfinite(d->gain) || d->run->settings->fixed_proximal_centre)
        d->trust_radius *= step_length > 0.5 ? 2 : 1;
    else if (d->predicted_gain <= dual_tolerance(d))
        d->trust_radius *= d->trust_radius < dual_least_distance(d) || gentle_slope ? 2 : 1;
    else if (ratio > rule->grow_above && long_step)
        d->trust_radius *= ratio > rule->grow_fast_above ? 3 : 1.5;
    else if (ratio < rule->shrink_below)
        d->trust_radius *= fmax(0.5, fmin(step_length, 0.8));
}

/* Among many prices, a step that loses value has often still come nearer to the optimum, and a gain
 * may take as many cuts as there are prices. So the proximal centre follows such a step a little,
 * unless its value is inexact and must stay with it. */
static void let_proximal_centre_drift(dual *d, double drift)
{
    bool lost = isfinite(d->gain) && d->gain < 0 && d->centre_value <= d->run->now.lower_bound;
    if (!lost || d->run->settings->fixed_proximal_centre || drift == 0)
        return;
    for (int i = 0; i < d->price_count; i++)
        d->proximal_centre[i] += drift * (d->point[i] - d->proximal_centre[i]);
}

static void adapt_epigraph_weight(accpm *a)
{
    const dual *d = &a->plane.dual;
    double ratio = dual_gain_ratio(d), most = a->rule.most_epigraph_factor;
    if (a->plane.centring.active.count > FEW_PRICES || dual_of_quantity(d))
        a->epigraph_weight = 1;
    else if (a->epigraph_weight == 0)
        a->epigraph_weight = fmin(FIRST_FACTOR, most);
    else if (ratio > 0.5)
        a->epigraph_weight = fmin(a->epigraph_weight * HEAVIER, most);
    else if (ratio < 0)
        a->epigraph_weight = fmax(a->epigraph_weight / LIGHTER, 1);
}

static failure *next_point(void *state)
{
    accpm *a = state;
    dual *d = &a->plane.dual;
    bool placed = false;
    TRY(cutting_plane_intervene(&a->plane, &placed));
    if (placed)
        return NULL;
    if (dual_has_trust_region(d)) {
        adapt_trust_radius(d, &a->rule, a->plane.centring.step_length);
        let_proximal_centre_drift(d, a->rule.drift);
    }
    TRY(cutting_plane_choose_prices(&a->plane));
    adapt_epigraph_weight(a);
    double base = centring_step_is_loose(&a->plane.centring) ? LOOSE_BASE_WEIGHT : BASE_WEIGHT;
    double given = d->run->settings->epigraph_weight_per_cut;
    double weight = isnan(given) ? base * fmax(a->epigraph_weight, 1) : given;
    return cutting_plane_move(&a->plane, (centring_weights){.epigraph_weight = weight});
}

/* The outcome names what has chosen the prices, which may have been the family's LP. */
static void name_what_ran(outcome *result)
{
    if (result->kelley_steps > 0)
        result->method = result->centre_steps > 0 ? "accpm+kelley" : "kelley";
}

static failure *absorb(void *state)
{
    accpm *a = state;
    TRY(cutting_plane_absorb(&a->plane));
    name_what_ran(a->plane.dual.run->result);
    return NULL;
}

static failure *save_or_load(void *state, stored_state *stored)
{
    accpm *a = state;
    name_what_ran(a->plane.dual.run->result);
    TRY(stored_number(stored, "rival_weight", &a->epigraph_weight));
    return cutting_plane_save_or_load(&a->plane, stored);
}

const master_method accpm_method = {.name = "accpm",
                                    .state_size = sizeof(accpm),
                                    .create = create,
                                    .next_point = next_point,
                                    .absorb = absorb,
                                    .save_or_load = save_or_load,
                                    CUTTING_PLANE_OPERATIONS};
