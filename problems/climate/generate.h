/* walras generate climate: invents the tables of a world with several regions. */
#ifndef WALRAS_CLIMATE_GENERATE_H
#define WALRAS_CLIMATE_GENERATE_H

#include "common/io/options.h"

extern const option_spec CLIMATE_GENERATOR_OPTIONS[];
failure *climate_generate(const options *o, const char *folder, const notifier *written);

#endif
