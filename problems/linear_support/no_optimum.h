/* The certificate that a linear or quadratic model has no optimum, as its user sees it. */
#ifndef WALRAS_NO_OPTIMUM_H
#define WALRAS_NO_OPTIMUM_H

#include "problems/family/result.h"
#include "problems/linear_support/name_table.h"

typedef struct no_optimum {
    walras_status status; /* infeasible or unbounded; WALRAS_OK while there is no certificate */
    /* If infeasible, a multiplier for each row, which is positive where the lower side counts. If
     * unbounded, a ray. Most entries are zero. */
    double *vector;
    double *point; /* if unbounded: a feasible one */
} no_optimum;

/* How many entries the vector has, and how many of them are not zero. */
int no_optimum_length(const linear_model *m, const no_optimum *c);
int no_optimum_size(const linear_model *m, const no_optimum *c);

/* Returns the failure that ends the run. It names the rows or columns that weigh most. */
failure *no_optimum_verdict(const linear_model *m, const no_optimum *c);

/* Gives the table of the vector's entries that are not zero, and their values. */
failure *no_optimum_table(const linear_model *m, const no_optimum *c, arena *owner,
                          name_table *table, double **values);
name_table no_optimum_point_table(const linear_model *m);
failure *no_optimum_write(const linear_model *m, const no_optimum *c, stored_result *to);

#endif
