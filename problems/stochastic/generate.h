/* walras generate stochastic: invents a two-stage capacity expansion problem. */
#ifndef WALRAS_STOCHASTIC_GENERATE_H
#define WALRAS_STOCHASTIC_GENERATE_H

#include "common/io/options.h"

extern const option_spec STOCHASTIC_GENERATOR_OPTIONS[];
failure *stochastic_generate(const options *o, const char *folder, const notifier *written);

#endif
