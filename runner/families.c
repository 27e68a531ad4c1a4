#include "runner/families.h"

#include "problems/blocks/blocks.h"
#include "problems/climate/climate.h"
#include "problems/convex/convex.h"
#include "problems/couple/couple.h"
#include "problems/cutstock/cutstock.h"
#include "problems/flow/flow.h"
#include "problems/gap/gap.h"
#include "problems/pmedian/pmedian.h"
#include "problems/solve/solve.h"
#include "problems/stochastic/stochastic.h"
#include "problems/svm/svm.h"
#include "problems/tour/tour.h"
#include "problems/traffic/traffic.h"

#include <strings.h>

const family *const FAMILIES[] = {&TRAFFIC,    &FLOW,  &CUTSTOCK, &GAP,    &PMEDIAN, &TOUR,   &SVM,
                                  &STOCHASTIC, &SOLVE, &BLOCKS,   &CONVEX, &CLIMATE, &COUPLE, NULL};

const family *family_find(const char *name)
{
    const family *const *each = FAMILIES;
    while (*each && strcasecmp((*each)->name, name) != 0)
        each++;
    return *each;
}

failure *job_family_of(const record *description, const family **f)
{
    const char *name = record_text(description, "command");
    if (!name)
        return record_lacks("command");
    *f = family_find(name);
    return *f ? NULL : failure_new(WALRAS_BAD_INPUT, "this Walras has no command \"%s\"", name);
}
