/* Cutting stock and bin packing on arrays. Everything counts from 0.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's prices, if there are as many lengths. With
 * several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "length"          the distinct lengths that are ordered, from the longest down
 *     "price"           by such length: of a piece, in the relaxation
 * and as integers, once there is a plan:
 *     "rolls", "stock"  by pattern: how many rolls are cut so, and from which stock
 *     "first_piece"     by pattern, and one more: where its entries begin in the next two
 *     "piece", "copies" an index into "length", and how many of it one roll gives */
#ifndef WALRAS_CUTSTOCK_PUBLIC_H
#define WALRAS_CUTSTOCK_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_cutstock_create(void);

/* All lengths together must be exact in 15 decimal digits. A NULL `demand` orders one of each. */
walras_status walras_cutstock_set_orders(walras_model *m, int items, const double *length,
                                         const int *demand);
/* A NULL `cost` makes each roll cost 1. */
walras_status walras_cutstock_set_stock(walras_model *m, int stocks, const double *length,
                                        const double *cost);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
