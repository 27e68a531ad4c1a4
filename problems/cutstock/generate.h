/* walras generate cutstock: invents a list of orders. */
#ifndef WALRAS_CUTSTOCK_GENERATE_H
#define WALRAS_CUTSTOCK_GENERATE_H

#include "common/io/options.h"

extern const option_spec CUTSTOCK_GENERATOR_OPTIONS[];
failure *cutstock_generate(const options *o, const char *folder, const notifier *written);

#endif
