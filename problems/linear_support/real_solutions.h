/* The search stores a solution as integers. These functions store real numbers there, as their
 * bytes. */
#ifndef WALRAS_REAL_SOLUTIONS_H
#define WALRAS_REAL_SOLUTIONS_H

#include "problems/search/search.h"

enum { INTS_PER_REAL = sizeof(double) / sizeof(int) };

static inline failure *tree_offer_reals(tree *t, double cost, const double *x, size_t count)
{
    return tree_offer(t, cost, (const void *)x, INTS_PER_REAL * count);
}

static inline bool tree_holds_reals(const tree *t, const double *x, size_t count)
{
    return t->solution.count && memcmp(t->solution.at, (const void *)x, count * sizeof *x) == 0;
}

/* Leaves x as it is if the search has found nothing. */
static inline failure *search_reals(const search *s, size_t count, arena *owner, double **x)
{
    if (!search_found(s))
        return NULL;
    if (s->tree.solution.count != INTS_PER_REAL * count)
        return record_lacks("tree_solution");
    NEW(owner, *x, count);
    COPY(*x, s->tree.solution.at, count);
    return NULL;
}

#endif
