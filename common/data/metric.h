/* Symmetric distances between places. */
#ifndef WALRAS_METRIC_H
#define WALRAS_METRIC_H

#include <math.h>
#include <stddef.h>

typedef enum metric_kind {
    METRIC_EXACT, /* this and the next three: straight lines, and how they are rounded */
    METRIC_ROUND,
    METRIC_FLOOR,
    METRIC_CEILING,
    METRIC_ATT, /* TSPLIB's: a straight line over the root of 10, rounded up */
    METRIC_TABLE
} metric_kind;

typedef struct metric {
    metric_kind kind;
    int count;
    const double *x, *y;
    const double *table; /* count by count */
} metric;

static inline double metric_of_square(metric_kind kind, double square)
{
    double line = sqrt(kind == METRIC_ATT ? square / 10 : square);
    if (kind == METRIC_ROUND || kind == METRIC_FLOOR)
        return floor(kind == METRIC_ROUND ? line + 0.5 : line);
    return kind == METRIC_EXACT ? line : ceil(line);
}

static inline double metric_between(const metric *m, int a, int b)
{
    if (m->kind == METRIC_TABLE)
        return m->table[(size_t)a * (size_t)m->count + (size_t)b];
    double dx = m->x[a] - m->x[b], dy = m->y[a] - m->y[b];
    return metric_of_square(m->kind, dx * dx + dy * dy);
}

/* What all distances are multiples of: 1, or 0 if they are not all whole numbers. */
static inline double metric_unit(const metric *m)
{
    for (size_t e = 0; m->kind == METRIC_TABLE && e < (size_t)m->count * (size_t)m->count; e++)
        if (m->table[e] != floor(m->table[e]))
            return 0;
    return m->kind != METRIC_EXACT;
}

#endif
