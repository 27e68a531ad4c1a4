/* Makes a stochastic program from the arrays that include/walras/stochastic.h describes. */
#ifndef WALRAS_LIBRARY_TWO_STAGES_H
#define WALRAS_LIBRARY_TWO_STAGES_H

#include "formats/smps/smps_program.h"

/* Each array has passed its own checks. Free the program after a failure too. */
failure *two_stages_build(const record *given, smps *p);

#endif
