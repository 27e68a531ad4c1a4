/* Deals blocks to groups, and groups to ranks. Both get unbroken runs, since neighbouring blocks
 * tend to share work and prices. Results depend on the first deal, never on the second. */
#ifndef WALRAS_PARTITION_H
#define WALRAS_PARTITION_H

/* Cuts `count` items into `parts` runs of about equal work; run p is first[p] .. first[p + 1] - 1.
 * No run is empty unless there are fewer items than parts. `work` may be NULL for equal items. */
void partition_into_runs(const double *work, int count, int parts, int *first);

#endif
