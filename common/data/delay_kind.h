/* The shapes f of a link's time, fixed + scale f(x), where x is its flow over its capacity. */
#ifndef WALRAS_DELAY_KIND_H
#define WALRAS_DELAY_KIND_H

typedef enum delay_kind {
    DELAY_BPR,      /* f = x^shape */
    DELAY_CONICAL,  /* f = 1 + sqrt(u^2 + b^2) - u - b, u = shape (1 - x), b = 1 + 1 / (2 shape - 2)
                     */
    DELAY_AKCELIK,  /* f = x - 1 + sqrt((x - 1)^2 + shape x) */
    DELAY_DAVIDSON, /* f = x / (1 - x) */
    DELAY_KLEINROCK, /* f = 1 / (1 - x)^2 */
    DELAY_KINDS
} delay_kind;

#endif
