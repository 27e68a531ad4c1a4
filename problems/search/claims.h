/* For `verify`: holds the summary of an integer family to what its check has computed. */
#ifndef WALRAS_SEARCH_CLAIMS_H
#define WALRAS_SEARCH_CLAIMS_H

#include "problems/search/search.h"

#include <math.h>

/* A sum beside the size of its terms, which its rounding error follows. */
typedef struct sized_sum {
    long double value;
    double size;
} sized_sum;

static inline void sized_add(sized_sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
}

typedef struct search_proof {
    sized_sum cost;       /* of the written solution, if there is one */
    sized_sum relaxation; /* at the stored prices */
    double unit;          /* see `tree` */
    bool branches;        /* the family's search can raise the bound */
} search_proof;

failure *search_check_claims(const job *j, const stored_result *result, const search_proof *proof,
                             json_t *findings);

#endif
