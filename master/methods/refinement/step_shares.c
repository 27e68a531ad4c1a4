#include "master/methods/refinement/step_shares.h"

#include "master/centre/centre.h"
#include "master/centre/supply.h"

/* The centre is sought this close to the optimum, as a share of what the old prices promised. */
static const double DEPTH = 1e-3;
enum { TURNS_EACH = 3 };

failure *step_shares_create(step_shares *s, const dual *d)
{
    NEW(&s->memory, s->price, d->price_count);
    NEW(&s->memory, s->slope, d->price_count);
    return model_create(&s->model, d->cuts.holders, d->price_count);
}

void step_shares_free(step_shares *s)
{
    model_free(&s->model);
    cuts_free(&s->options);
    arena_free(&s->memory);
}

/* A share just short of 1 would leave tiny amounts on the options that the group gave up. */
static double without_dust(double share)
{
    return share > 0.9 ? 1 : share < 0.01 ? 0 : share;
}

/* The groups' options as a model, on top of the present quantities. Copies those to `quantity`. */
static failure *model_options(step_shares *s, const dual *d, const round_step *step,
                              double *quantity)
{
    const cut_list *changes = &d->run->workers.answers.cuts;
    cuts_clear(&s->options);
    for (int j = 0; j < cuts_count(changes); j++) {
        cut stay = {.group = changes->cuts.at[j].group, .weight = 1};
        TRY(cuts_add(&s->options, stay, NULL, NULL));
        TRY(cuts_copy(&s->options, changes, j));
    }
    model_reset(&s->model, step->moved, step->moved_count);
    TRY(model_add(&s->model, &s->options, NULL, false));
    for (int k = 0; k < step->moved_count; k++)
        s->model.base[k] = quantity[step->moved[k]] = d->point[step->moved[k]];
    return NULL;
}

failure *step_shares_at_centre(step_shares *s, dual *d, round_step *step)
{
    const cut_list *changes = &d->run->workers.answers.cuts;
    TRY(model_options(s, d, step, d->scratch));
    centre_goal goal = {
        .smooth = d->smooth, .depth = DEPTH * -step->promise, .form = d->run->settings->dense_form};
    centre_result centre = {0};
    TRY(centre_find(&s->model, &goal, d->scratch, &centre));
    d->run->now.newton_steps += centre.newton_steps;

    for (size_t b = 0; b < s->model.bundles.count; b++) {
        int change = s->model.bundles.at[b].first_cut + 1;
        int group = changes->cuts.at[s->model.source.at[change] / 2].group;
        step->share[group] = without_dust(s->model.weight.at[change]);
    }
    return NULL;
}

/* Takes each price as a straight line between its values before and after the full changes. */
static void draw_secants(step_shares *s, const dual *d, const round_step *step)
{
    for (int k = 0; k < step->moved_count; k++) {
        int i = step->moved[k];
        supply before = supply_at(&d->smooth, i, d->point[i]);
        s->price[i] = supply_at(&d->smooth, i, d->point[i] + step->change[i]).price;
        bool small = fabs(step->change[i]) <= 1e-6 * fabs(d->point[i]);
        s->slope[i] = small ? before.curvature : (s->price[i] - before.price) / step->change[i];
    }
}

void step_shares_in_turn(step_shares *s, const dual *d, round_step *step)
{
    const cut_list *changes = &d->run->workers.answers.cuts;
    double *price = s->price, *slope = s->slope;
    draw_secants(s, d, step);
    for (int turn = 0; turn < TURNS_EACH * cuts_count(changes); turn++) {
        const cut *c = &changes->cuts.at[turn % cuts_count(changes)];
        const int *index = changes->index.at + c->first;
        const double *value = changes->value.at + c->first;
        double rise = c->constant, bend = 0, was = step->share[c->group];
        for (int e = 0; e < c->length; e++) {
            rise += price[index[e]] * value[e];
            bend += slope[index[e]] * value[e] * value[e];
        }
        double share = step->share[c->group] = bend > 0 ? without_dust(was - rise / bend) : was;
        for (int e = 0; share != was && e < c->length; e++)
            price[index[e]] += slope[index[e]] * value[e] * (share - was);
    }
}
