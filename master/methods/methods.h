/* The methods that call prices. The choices of --master and of the library's option follow from
 * this table. */
#ifndef WALRAS_METHODS_METHODS_H
#define WALRAS_METHODS_METHODS_H

#include "common/contract/decomposition.h"
#include "master/driver/settings.h"

/* Each line has a method, its name, and who may ask for it by that name. */
#define MASTER_METHODS(LINE)                              \
    LINE(accpm_method, "accpm", ANY_USER)                 \
    LINE(kelley_method, "kelley", ANY_USER)               \
    LINE(bundle_method, "bundle", ANY_USER)               \
    LINE(level_method, "level", ANY_USER)                 \
    LINE(subgradient_method, "subgradient", ANY_USER)     \
    LINE(frank_wolfe_method, "frank-wolfe", PROGRAM_USER) \
    LINE(volume_method, "volume", NO_USER)                \
    LINE(equilibrium_method, "newton", NO_USER)           \
    LINE(refinement_method, "refinement", NO_USER)

#define DECLARE_METHOD(method, name, users) extern const master_method method;
MASTER_METHODS(DECLARE_METHOD)

/* The names as an option's choices, such as "accpm|kelley". */
#define PROGRAM_MASTERS (&MASTER_METHODS(IN_PROGRAM)[1])
#define LIBRARY_MASTERS (&MASTER_METHODS(IN_LIBRARY)[1])

#define IN_PROGRAM(method, name, users) IN_PROGRAM_FOR_##users(name)
#define IN_PROGRAM_FOR_ANY_USER(name) "|" name
#define IN_PROGRAM_FOR_PROGRAM_USER(name) "|" name
#define IN_PROGRAM_FOR_NO_USER(name)
#define IN_LIBRARY(method, name, users) IN_LIBRARY_FOR_##users(name)
#define IN_LIBRARY_FOR_ANY_USER(name) "|" name
#define IN_LIBRARY_FOR_PROGRAM_USER(name)
#define IN_LIBRARY_FOR_NO_USER(name)

/* NULL if there is none of that name, in any letter case. */
const master_method *method_named(const char *name);
/* The method that claims this problem, or else the one that was asked for. */
const master_method *method_for(const decomposition *d, const master_method *asked);

#endif
