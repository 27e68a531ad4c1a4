/* Multicommodity flow on arrays, where each commodity goes from one node to another and all share
 * the links. Everything counts from 0 in arrays, and from 1 in messages and in the summary.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's prices or flows, if there are as many links.
 * With several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "flow", "cost", "price"   by link, as in the command's table of links
 *     "path_flow"               by path
 * and as integers:
 *     "path_commodity"          by path
 *     "first_link"              by path, and one more: where it begins in the next
 *     "path_links"              from each path's origin on */
#ifndef WALRAS_FLOW_PUBLIC_H
#define WALRAS_FLOW_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_flow_create(void);

/* A capacity may be infinite, and NULL makes them all so. */
walras_status walras_flow_set_links(walras_model *m, int nodes, int links, const int *from,
                                    const int *to, const double *cost, const double *capacity);
walras_status walras_flow_set_commodities(walras_model *m, int count, const int *origin,
                                          const int *destination, const double *volume);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
