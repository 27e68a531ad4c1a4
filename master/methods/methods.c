#include "master/methods/methods.h"

#include "master/driver/method.h"

#include <strings.h>

#define ADDRESS_OF(method, name, users) &(method),
static const master_method *const METHODS[] = {MASTER_METHODS(ADDRESS_OF) NULL};

const master_method *method_named(const char *name)
{
    for (size_t k = 0; METHODS[k]; k++)
        if (strcasecmp(name, METHODS[k]->name) == 0)
            return METHODS[k];
    return NULL;
}

const master_method *method_for(const decomposition *d, const master_method *asked)
{
    for (size_t k = 0; METHODS[k]; k++)
        if (METHODS[k]->claims && METHODS[k]->claims(d))
            return METHODS[k];
    return asked;
}
