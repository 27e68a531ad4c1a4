/* Sums over the parts of all ranks, in the order of the parts. All but exchange_create are
 * collective. */
#ifndef WALRAS_SADDLE_EXCHANGE_H
#define WALRAS_SADDLE_EXCHANGE_H

#include "workers/saddle/state.h"

failure *exchange_create(saddle *s);
/* Adds up the members' first `count` sums, and clears them. */
void exchange_sums(saddle *s, int count, double *totals);
/* Does the same, and also gives each shared variable in a vector the sum of its copies. */
void exchange_vector(saddle *s, vector_name name, int count, double *totals);
/* to = (J' y, J x), where from = (x, y). */
void exchange_products(saddle *s, matrix_view view, vector_name from, vector_name to);

#endif
