#include "problems/family.h"

#include "problems/flow/flow.h"
#include "problems/svm/svm.h"
#include "problems/traffic/traffic.h"

#include <strings.h>

const family *const FAMILIES[] = {&TRAFFIC, &FLOW, &SVM, NULL};

const family *family_find(const char *name)
{
    const family *const *each = FAMILIES;
    while (*each && strcasecmp((*each)->name, name) != 0)
        each++;
    return *each;
}
