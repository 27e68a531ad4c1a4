/* Finds subtours in a fractional tour: sets of places that it enters and leaves less than twice. */
#ifndef WALRAS_SUBTOURS_H
#define WALRAS_SUBTOURS_H

#include "common/base/memory.h"

typedef struct link_share {
    int a, b;
    double share;
} link_share;

/* subtours_find appends a flag for each place for each set that it finds. The first place is never
 * in a set. If the shares across any set's border sum to less than `least`, it finds such a set,
 * and as a rule many. */
typedef LIST(bool) flag_list;
failure *subtours_find(int places, const link_share *links, int count, double least,
                       flag_list *sets);

#endif
