/* Symmetric matrices Q, as the entries of their lower triangles, for objectives with x'Qx / 2. */
#ifndef WALRAS_MODEL_QUADRATIC_H
#define WALRAS_MODEL_QUADRATIC_H

#include "common/data/linear_program.h"
#include "common/data/terms.h"

/* Adds `value` to Q at (i, j), and so at (j, i). */
failure *quadratic_add(entry_list *q, int i, int j, double value);

/* Orders entries by column and then by row, for qsort. */
int quadratic_compare(const void *one, const void *other);
/* Sorts the entries, adds up those in one place, and drops zeros. */
void quadratic_merge(entry_list *q);

/* Appends x'Qx / 2 to the objective's terms, one for each entry. */
failure *quadratic_to_terms(const entry_list *q, term_list *to);

#endif
