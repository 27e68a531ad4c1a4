#include "workers/oracles/assignment/delay.h"

#include "workers/oracles/assignment/bpr.h"
#include "workers/oracles/assignment/kleinrock.h"

#include <math.h>

/* An antiderivative of f, f itself, and two derivatives. */
typedef struct shape_point {
    double area, f, first, second;
} shape_point;

static shape_point power_at(double power, double x)
{
    bpr unit = bpr_make(0, 1, 1, power);
    curve_point p = bpr_at(&unit, 0, x);
    return (shape_point){p.value, p.first, p.second, x > 0 ? (power - 1) * p.second / x : 0};
}

/* f = u + sqrt(u^2 + k), with the area taken over u. */
static shape_point hyperbola_at(double u, double k)
{
    double root = sqrt(u * u + k), f = u > 0 ? u + root : k / (root - u);
    return (shape_point){(u * f + k * log(f)) / 2, f, f / root, k / (root * root * root)};
}

static shape_point conical_at(double steepness, double x)
{
    double b = 1 + 1 / (2 * steepness - 2);
    shape_point h = hyperbola_at(steepness * (x - 1), b * b);
    return (shape_point){h.area / steepness + (1 - b) * x, h.f + 1 - b, steepness * h.first,
                         steepness * steepness * h.second};
}

/* (x - 1)^2 + 2 h x = u^2 + h (2 - h),  with u = x - 1 + h. */
static shape_point akcelik_at(double shape, double x)
{
    double half = shape / 2;
    shape_point h = hyperbola_at(x - 1 + half, half * (2 - half));
    double root = sqrt((x - 1) * (x - 1) + shape * x);
    double f = x < 1 ? shape * x / (root + 1 - x) : x - 1 + root; /* neither cancels */
    return (shape_point){h.area - half * x, f, h.first, h.second};
}

static shape_point shape_at(const delay *link, double x)
{
    if (link->kind == DELAY_BPR)
        return power_at(link->shape, x);
    if (link->kind == DELAY_CONICAL)
        return conical_at(link->shape, x);
    if (link->kind == DELAY_AKCELIK)
        return akcelik_at(link->shape, x);
    double r = 1 / (1 - x);
    if (link->kind == DELAY_DAVIDSON)
        return (shape_point){-log1p(-x) - x, x * r, r * r, 2 * r * r * r};
    return (shape_point){x * r, r * r, 2 * r * r * r, 6 * r * r * r * r};
}

double delay_true_up_to(const delay *link)
{
    bool pole = link->scale > 0 && (link->kind == DELAY_DAVIDSON || link->kind == DELAY_KLEINROCK);
    return pole ? KLEINROCK_TRUE_UP_TO * link->capacity - link->preload : INFINITY;
}

/* The part that is due to f, counted from some constant. */
static curve_point congestion_at(const delay *link, double flow, bool total)
{
    double x = (flow + link->preload) / link->capacity;
    shape_point s = shape_at(link, x);
    curve_point p = total ? (curve_point){x * s.f, s.f + x * s.first, 2 * s.first + x * s.second}
                          : (curve_point){s.area, s.f, s.first};
    return (curve_point){link->scale * link->capacity * p.value, link->scale * p.first,
                         link->scale / link->capacity * p.second};
}

static curve_point term_at(const delay *link, double flow, bool total)
{
    if (link->scale == 0)
        return (curve_point){link->fixed * flow, link->fixed, 0};
    double at = fmin(fmax(flow, 0), delay_true_up_to(link)), beyond = fmax(flow - at, 0);
    curve_point p = congestion_at(link, at, total);
    bool starts_at_zero =
        link->preload == 0 && link->kind != DELAY_CONICAL && link->kind != DELAY_AKCELIK;
    p.value -= starts_at_zero ? 0 : congestion_at(link, 0, total).value;
    return (curve_point){link->fixed * flow + p.value + beyond * (p.first + beyond * p.second / 2),
                         link->fixed + fmax(p.first, 0) + beyond * p.second, p.second};
}

curve_point delay_integral_at(const void *links, int link, double flow)
{
    return term_at((const delay *)links + link, flow, false);
}

curve_point delay_total_at(const void *links, int link, double flow)
{
    return term_at((const delay *)links + link, flow, true);
}

failure *delay_term(smooth_term *term, arena *owner, const delay *links, int count, bool total)
{
    bool plain = true, poles = false;
    for (const delay *d = links; d < links + count; d++) {
        plain &= d->scale == 0 || (d->kind == DELAY_BPR && d->preload == 0);
        poles |= isfinite(delay_true_up_to(d));
    }
    *term = (smooth_term){SMOOTH_OF_QUANTITY, total ? delay_total_at : delay_integral_at,
                          .context = links};
    if (plain) {
        bpr *quick = NULL;
        NEW(owner, quick, count);
        for (int a = 0; a < count; a++)
            quick[a] = bpr_make(links[a].fixed, links[a].scale * (total ? links[a].shape + 1 : 1),
                                links[a].capacity, links[a].shape);
        *term = (smooth_term){SMOOTH_OF_QUANTITY, bpr_at, .context = quick};
    }
    if (poles) {
        double *limit = NULL;
        NEW(owner, limit, count);
        for (int a = 0; a < count; a++)
            limit[a] = delay_true_up_to(&links[a]);
        term->true_up_to = limit;
    }
    return NULL;
}
