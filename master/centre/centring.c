#include "master/centre/centring.h"

#include "common/base/sum.h"

#include <math.h>

/* The ball's slack is radius^2 - |u - centre|^2. It is concave, so its tangent is a true cut. */
static void place_ball_tangent(centring *c)
{
    const centre_goal *goal = c->goal;
    double *slope = c->model->entries.at + c->ball->first_entry,
           slack = goal->ball_radius * goal->ball_radius;
    for (int id = 0; id < goal->price_count; id++) {
        double apart = c->argument[id] - (goal->ball_centre ? goal->ball_centre[id] : 0);
        slack -= apart * apart;
        if (c->model->position[id] >= 0)
            slope[c->model->position[id]] = -2 * apart;
    }
    c->ball->largest = 2 * sqrt(goal->ball_radius * goal->ball_radius - slack);
    c->model->constant.at[c->ball->first_cut] =
        slack - sum_of_products(slope, c->price, c->price_count);
}

void price_cuts(centring *c)
{
    for (int i = 0; i < c->price_count; i++)
        c->price[i] = c->supply[i].price;
    if (c->ball)
        place_ball_tangent(c);
    model_price_cuts(c->model, c->price, c->value);
    for (int j = 0; j < c->cut_count; j++)
        c->value[j] += c->model->constant.at[j];
}

void group_slacks(const double *value, int count, double mu, double *slack)
{
    double lowest = value[0], depth = mu;
    for (int j = 1; j < count; j++)
        lowest = value[j] < lowest ? value[j] : lowest;
    /* Finds the depth below the lowest cut at which the weights mu / slack add up to 1. The
     * reciprocal of their sum is nearly linear in the depth, so Newton's method is applied to that,
     * starting from a depth that is too small. */
    for (double sum = INFINITY; sum > 1.02;) {
        double squares = 0;
        sum = 0;
        for (int j = 0; j < count; j++) {
            double weight = mu / (value[j] - lowest + depth);
            sum += weight;
            squares += weight * weight;
        }
        depth += mu * sum * (sum - 1) / squares;
    }
    for (int j = 0; j < count; j++)
        slack[j] = value[j] - lowest + depth;
}

void group_normalise(double *weight, int count)
{
    double sum = 0;
    for (int j = 0; j < count; j++)
        sum += weight[j];
    for (int j = 0; j < count; j++)
        weight[j] /= sum;
}
