/* Shifts flow across a batch's detours, by one Newton step on each. */
#ifndef WALRAS_SHIFT_H
#define WALRAS_SHIFT_H

#include "workers/oracles/assignment/batch.h"
#include "workers/oracles/assignment/local_prices.h"

typedef struct past_shift {
    const batch *batch;
    const detour *detour;
    int from; /* the side that lost flow */
    double amount[LANES];
} past_shift;

/* The shifts of one round are logged, in case the master accepts only a share of them. */
typedef LIST(past_shift) shift_log;

/* Continues a sweep over the batch's detours, and takes the effort off the allowance. A detour that
 * can gain less than `worthwhile` is skipped in the next sweeps, in twice as many each time. At the
 * end of a sweep, the batch's excess and effort are set. */
failure *shift_batch(batch *b, const lane_kernels *kernels, local_prices *prices, double worthwhile,
                     double *allowance, shift_log *log);

/* Estimates the effort of a batch's first sweep after an exact pass. */
double shift_expected_effort(const batch *b);

/* Undoes all but a share of each shift. */
void shift_back(const shift_log *log, const lane_kernels *kernels, double share);

#endif
