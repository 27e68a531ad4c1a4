/* For `verify`: holds the summary of an integer family to what its check has computed. */
#ifndef WALRAS_SEARCH_CLAIMS_H
#define WALRAS_SEARCH_CLAIMS_H

#include "problems/family/claims.h"
#include "problems/search/search.h"

typedef struct search_proof {
    sized_sum cost;       /* of the written solution, if there is one */
    sized_sum relaxation; /* at the stored prices */
    double unit;          /* see `tree` */
    bool branches;        /* the family's search can raise the bound */
} search_proof;

failure *search_check_claims(const job *j, const stored_result *result, const search_proof *proof,
                             json_t *findings);

#endif
