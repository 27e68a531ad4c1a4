/* Checks and keeps the arrays that a caller gives to a model. */
#ifndef WALRAS_LIBRARY_ARRAYS_H
#define WALRAS_LIBRARY_ARRAYS_H

#include "common/io/scanner.h"
#include "library/models/model.h"

/* In each, `name` is what the caller knows the array or the count by. */
failure *check_count(const char *name, int count, int least, int most);
failure *check_reals(const char *name, const double *values, size_t count, double least,
                     double most);
failure *check_integers(const char *name, const int *values, size_t count, int least, int most);

failure *check_sparse_rows(int rows, int columns, const int *row_start, const int *column,
                           const double *value);
/* For numbers that must add up exactly; see decimal_scale. */
failure *check_decimals(const char *name, const double *values, size_t count, decimal_scale *scale);

/* Appends the values or, where they are NULL, `otherwise` as often. */
failure *arrays_put_or_fill(record *to, const char *name, const double *values, int count,
                            double otherwise);
/* Puts an array in the place of the record's field of that name, or appends it. */
failure *arrays_replace(record *kept, const char *name, field_type type, const void *values,
                        size_t count);

/* Fails without an array of this name, and names the `call` that sets it. */
failure *arrays_need(const record *kept, const char *name, const char *call);
/* Collective: gives every rank the arrays of rank 0, and then does the same. */
failure *arrays_share(const job *j, record *kept, const char *name, const char *call);

/* The field of this name, of whatever length; NULL if there is none. */
const double *arrays_reals(const record *kept, const char *name);
const int *arrays_integers(const record *kept, const char *name);

/* The data of a model that is built anew for each solve, and starts where the last one ended. */
typedef struct warm_arrays {
    record given;
    record start; /* on rank 0 */
} warm_arrays;

void warm_arrays_free(void *data);
/* Ends a setter: the `fresh` arrays replace those of their names, unless it has failed. Frees them.
 */
walras_status warm_arrays_set(walras_model *m, record *fresh, failure *failed);

/* On rank 0: keeps what the next solve starts from. */
failure *warm_start_keep(warm_arrays *w, const char *name, const double *values, int count);
/* Collective. Points `start` at the kept values, if they have this name and count. */
failure *warm_start_find(const job *j, warm_arrays *w, const char *name, int count,
                         const double **start);

#endif
