#include "problems/traffic/verify/formulas.h"

#include <complex.h>
#include <math.h>

bool formula_is_constant(const road_link *l)
{
    if (l->kind == DELAY_AKCELIK)
        return l->length * l->alpha == 0;
    return l->kind != DELAY_KLEINROCK &&
           (l->free_time * l->alpha == 0 || (l->kind == DELAY_BPR && l->beta == 0));
}

double formula_pole(const road_link *l)
{
    bool has_one =
        l->kind == DELAY_KLEINROCK || (l->kind == DELAY_DAVIDSON && !formula_is_constant(l));
    return has_one ? l->capacity - l->preload : INFINITY;
}

/* z + sqrt(z^2 + k), without cancellation. */
static double complex plus_root(double complex z, double complex k)
{
    double complex root = csqrt(z * z + k);
    return creal(z) < 0 ? k / (root - z) : z + root;
}

/* `total` includes the preload. */
static double complex time_at(const road_link *l, double complex total)
{
    double complex x = total / l->capacity, spare = l->alpha * (1 - x);
    double b = (2 * l->alpha - 1) / (2 * l->alpha - 2);
    if (formula_is_constant(l))
        return l->free_time * (1 + (l->kind == DELAY_BPR ? l->alpha : 0));
    switch (l->kind) {
    case DELAY_BPR:
        return l->free_time * (1 + (total == 0 ? 0 : l->alpha * cpow(x, l->beta)));
    case DELAY_CONICAL:
        return l->free_time * (2 + csqrt(spare * spare + b * b) - spare - b);
    case DELAY_AKCELIK:
        return l->free_time + l->length * l->alpha * plus_root(x - 1, l->beta * x / l->capacity);
    case DELAY_DAVIDSON:
        return l->free_time * (1 + l->alpha * x / (1 - x));
    default:
        return l->capacity / ((l->capacity - total) * (l->capacity - total));
    }
}

double formula_time(const road_link *link, double flow)
{
    return creal(time_at(link, flow + link->preload));
}

double formula_price(const road_link *link, double flow, bool system)
{
    const double step = 1e-20;
    double rise = system ? cimag(time_at(link, (flow + link->preload) * (1 + step * I))) / step : 0;
    return formula_time(link, flow) + rise;
}

/* Gauss's rule with three points. */
static long double gauss(const road_link *link, double from, double to)
{
    double middle = (from + to) / 2, offset = sqrt(0.6) * (to - from) / 2;
    return (to - from) / 18.0L *
           (5 * formula_time(link, middle - offset) + 8 * formula_time(link, middle) +
            5 * formula_time(link, middle + offset));
}

/* Each piece is as wide as it can be while halving it changes next to nothing. */
static long double integral(const road_link *link, double flow)
{
    long double sum = 0;
    double from = 0, width = flow, typical = formula_time(link, link->capacity / 2 - link->preload);
    while (from < flow) {
        double to = fmin(from + width, flow), middle = (from + to) / 2;
        long double halves = gauss(link, from, middle) + gauss(link, middle, to);
        bool good =
            !(fabsl(halves - gauss(link, from, to)) > 1e-12 * (halves + typical * (to - from))) ||
            width < 1e-9 * flow;
        sum += good ? halves : 0;
        from = good ? to : from;
        width *= good ? 2 : 0.5;
    }
    return sum;
}

/* Integrates the BPR time from an empty link up to this total flow. */
static long double bpr_integral(const road_link *l, double total)
{
    return total * (l->free_time + (creal(time_at(l, total)) - l->free_time) / (l->beta + 1.0L));
}

long double formula_objective(const road_link *link, double flow, bool system)
{
    double preload = link->preload;
    if (system)
        return (long double)(flow + preload) * formula_time(link, flow) -
               (long double)preload * formula_time(link, 0);
    if (link->kind == DELAY_BPR)
        return bpr_integral(link, flow + preload) - bpr_integral(link, preload);
    return integral(link, flow);
}

long double formula_conjugate(const road_link *link, double price, double limit, bool system)
{
    enum { HALVINGS = 60 };
    if (price <= formula_price(link, 0, system))
        return 0;
    double low = 0, high = fmin(limit, formula_pole(link));
    if (isinf(high))
        for (high = link->capacity; formula_price(link, high, system) < price;)
            high *= 2;
    for (int i = 0; i < HALVINGS; i++)
        *(formula_price(link, (low + high) / 2, system) < price ? &low : &high) = (low + high) / 2;
    return (long double)price * low - formula_objective(link, low, system);
}
