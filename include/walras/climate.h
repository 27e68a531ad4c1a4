/* Regional economies under one climate, from the command's tables as arrays.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's prices, under the same policy. With several
 * ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "carbon_price", "emissions", "gross_output", "output", "consumption", "capital", "savings",
 *     "control", "net_exports", "permit_sales"       by scenario, then region, then period
 *     "temperature", "concentration", "forcing", "goods_price"     by scenario, then period
 *     "negishi_weight"                               by region, under the policy trade */
#ifndef WALRAS_CLIMATE_PUBLIC_H
#define WALRAS_CLIMATE_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_climate_create(void);

/* Sets "regions", "paths", "periods", "physics" or the optional "scenarios", which 0 rows remove.
 * `ids` has each row's region, parameter or scenario, and is NULL for the periods. `values` has
 * the other columns, row by row, with NaN for an empty cell. Messages count rows from 0. */
walras_status walras_climate_set_table(walras_model *m, const char *table, int rows,
                                       const char *const *ids, int columns,
                                       const char *const *titles, const double *values);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
