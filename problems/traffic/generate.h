/* walras generate traffic: invents a town with its trips. */
#ifndef WALRAS_TRAFFIC_GENERATE_H
#define WALRAS_TRAFFIC_GENERATE_H

#include "common/io/options.h"

extern const option_spec TRAFFIC_GENERATOR_OPTIONS[];
failure *traffic_generate(const options *o, const char *folder, const notifier *written);

#endif
