/* Generalised assignment on arrays: each job goes to one agent, within the agents' capacities, at
 * the least cost. Both count from 0 in arrays, and from 1 in messages.
 *
 * common.h has the calls that set options, solve and read the result. Arrays may be set again
 * between solves. A solve starts from the last one's prices, if there are as many jobs. With
 * several ranks, the arrays that count are those of rank 0.
 *
 * Arrays of the result:
 *     "price"   by job, in the relaxation
 *     "agent"   integers by job, once there is a solution */
#ifndef WALRAS_GAP_PUBLIC_H
#define WALRAS_GAP_PUBLIC_H

#include "common.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* NULL if memory is out. */
walras_model *walras_gap_create(void);

/* `cost` and `use` have a row for each agent. Uses and capacities together must be exact in 15
 * decimal digits. */
walras_status walras_gap_set_problem(walras_model *m, int agents, int jobs, const double *cost,
                                     const double *use, const double *capacity);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
