/* A linear model as its caller has set it: in the caller's sense, and without terms. */
#ifndef WALRAS_LIBRARY_LINEAR_ARRAYS_H
#define WALRAS_LIBRARY_LINEAR_ARRAYS_H

#include "formats/model/convex_model.h"

/* Each checks its input, and changes nothing if that is wrong. See include/walras/linear.h. */
failure *linear_arrays_set_size(convex_model *m, int columns, int rows);
failure *linear_arrays_set_matrix(convex_model *m, const int *row_start, const int *column,
                                  const double *value);
failure *linear_arrays_set_quadratic(convex_model *m, int count, const int *row, const int *column,
                                     const double *value);
failure *linear_arrays_set_objective(convex_model *m, bool maximises, double constant);
failure *linear_arrays_set_vector(convex_model *m, const char *name, const double *values,
                                  int count);
failure *linear_arrays_set_names(convex_model *m, const char *which, const char *const *given,
                                 int count);

/* Makes the model that a reader would give. Free it after a failure too. */
failure *linear_arrays_build(const convex_model *m, convex_model *to);

#endif
