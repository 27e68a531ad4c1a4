/* The smooth term at one price, whichever form it was given in. */
#ifndef WALRAS_SUPPLY_H
#define WALRAS_SUPPLY_H

#include "common/contract/decomposition.h"

typedef struct supply {
    double price, quantity; /* u and h'(u) */
    double profit;          /* h(u) */
    double cost;            /* g(h'(u)) = u h'(u) - h(u) */
    double curvature;       /* h'' or g'', as the form has it */
} supply;

static inline void supply_refresh(const smooth_term *smooth, const double *argument)
{
    if (smooth->refresh)
        smooth->refresh(smooth->context, argument);
}

/* `argument` is the quantity for SMOOTH_OF_QUANTITY, and otherwise the price. */
static inline supply supply_at(const smooth_term *smooth, int index, double argument)
{
    if (smooth->form == SMOOTH_NONE)
        return (supply){.price = argument};
    curve_point p = smooth->at(smooth->context, index, argument);
    double conjugate = argument * p.first - p.value;
    if (smooth->form == SMOOTH_OF_PRICE)
        return (supply){argument, p.first, p.value, conjugate, p.second};
    return (supply){p.first, argument, conjugate, p.value, p.second};
}

#endif
