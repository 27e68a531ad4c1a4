/* Helpers with which a family's `verify` checks what the summary claims. */
#ifndef WALRAS_CLAIMS_H
#define WALRAS_CLAIMS_H

#include "problems/family/job.h"

#include <math.h>

/* A sum, with the sum of the absolute values of its terms. Its rounding error is in proportion
 * to the latter. */
typedef struct sized_sum {
    long double value;
    double size;
} sized_sum;

static inline void sized_add(sized_sum *sum, double term)
{
    sum->value += term;
    sum->size += fabs(term);
}

/* Adds to the findings' list `unchecked` a part of the result that is taken on trust. */
void claims_note_unchecked(json_t *findings, const char *what);

/* Fails unless the summary has this text under `key`. A NULL text matches a missing key or a
 * null. */
failure *claims_confirm_text(const stored_result *result, const char *key, const char *text);

/* Returns the summary's text under `key`, or an empty one. */
const char *claims_text(const stored_result *result, const char *key);
/* Returns a failure whose message starts with the summary's path. */
PRINTF_LIKE(2) failure *claims_refuse(const stored_result *result, const char *format, ...);

#endif
