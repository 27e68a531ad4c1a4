/* For `verify`: what the summary and the history of any family must satisfy. */
#ifndef WALRAS_CLAIMS_H
#define WALRAS_CLAIMS_H

#include "problems/family/job.h"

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

/* The objective, the bounds, the gap, the status and the stop reason agree with one another. */
failure *claims_check_summary(const job *j, const stored_result *result, json_t *findings);
/* Each row of history.csv has the gap of its bounds, and the last agrees with the summary. */
failure *claims_check_history(const job *j, const stored_result *result);

/* Adds to the findings' list `unchecked` a part of the result that is taken on trust. */
void claims_note_unchecked(json_t *findings, const char *what);

/* Fails unless the summary has this text under `key`. NULL goes with no such key, or with null. */
failure *claims_confirm_text(const stored_result *result, const char *key, const char *text);

#endif
