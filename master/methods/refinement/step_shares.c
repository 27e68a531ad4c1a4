/* What share of each group's change to take, when all in full would not lower the cost enough. */
#include "master/state.h"

#include "master/centre/supply.h"

#include <math.h>

/* The centre is sought this close to the optimum, as a share of what the old prices promised. */
static const double WEIGHING_DEPTH = 1e-3;
enum { TURNS_EACH = 3 };

/* A share just short of 1 would leave dust on the options that the group gave up. */
static double without_dust(double share)
{
    return share > 0.9 ? 1 : share < 0.01 ? 0 : share;
}

/* Each group's "stay" and "change" as a model, on top of the present quantities. */
static failure *model_changes(master *m, int moved)
{
    const cut_list *changes = &m->workers.answers.cuts;
    cut_list *both = &m->pool.spare;
    for (int j = 0; j < cuts_count(changes); j++) {
        TRY(cuts_add(both, (cut){.group = changes->cuts.at[j].group, .weight = 1}, NULL, NULL));
        TRY(cuts_copy(both, changes, j));
    }
    model_reset(&m->model, m->moving, moved);
    TRY(model_add(&m->model, both, NULL, false));
    cuts_clear(both);
    for (int k = 0; k < moved; k++)
        m->model.base[k] = m->quantity[m->moving[k]] = m->argument[m->moving[k]];
    return NULL;
}

failure *weigh_at_centre(master *m, int moved, double promise)
{
    TRY(model_changes(m, moved));
    centre_goal goal = {.smooth = m->problem->smooth,
                        .depth = WEIGHING_DEPTH * -promise,
                        .form = m->settings->dense_form};
    centre_result centre = {0};
    TRY(centre_find(&m->model, &goal, m->quantity, &centre));
    m->run.now.newton_steps += centre.newton_steps;

    for (size_t b = 0; b < m->model.bundles.count; b++) {
        int change = m->model.bundles.at[b].first_cut + 1;
        int group = m->workers.answers.cuts.cuts.at[m->model.source.at[change] / 2].group;
        m->share[group] = without_dust(m->model.weight.at[change]);
    }
    return NULL;
}

/* Takes each price as a straight line between its values before and after the full changes. */
static void draw_secants(master *m, int moved, double *price, double *slope)
{
    for (const int *i = m->moving; i < m->moving + moved; i++) {
        supply before = supply_at(&m->problem->smooth, *i, m->argument[*i]);
        double step = m->scratch[*i];
        price[*i] = supply_at(&m->problem->smooth, *i, m->argument[*i] + step).price;
        bool small = fabs(step) <= 1e-6 * fabs(m->argument[*i]);
        slope[*i] = small ? before.curvature : (price[*i] - before.price) / step;
    }
}

void weigh_in_turn(master *m, int moved)
{
    const cut_list *changes = &m->workers.answers.cuts;
    double *price = m->round_scratch[0], *slope = m->round_scratch[1];
    draw_secants(m, moved, price, slope);
    for (int turn = 0; turn < TURNS_EACH * cuts_count(changes); turn++) {
        const cut *c = &changes->cuts.at[turn % cuts_count(changes)];
        const int *index = changes->index.at + c->first;
        const double *value = changes->value.at + c->first;
        double rise = c->constant, bend = 0, was = m->share[c->group];
        for (int e = 0; e < c->length; e++) {
            rise += price[index[e]] * value[e];
            bend += slope[index[e]] * value[e] * value[e];
        }
        double share = m->share[c->group] = bend > 0 ? without_dust(was - rise / bend) : was;
        for (int e = 0; share != was && e < c->length; e++)
            price[index[e]] += slope[index[e]] * value[e] * (share - was);
    }
}
