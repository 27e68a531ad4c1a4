/* walras generate flow: invents a flow problem on a planar mesh. */
#ifndef WALRAS_FLOW_GENERATE_H
#define WALRAS_FLOW_GENERATE_H

#include "common/io/options.h"

extern const option_spec FLOW_GENERATOR_OPTIONS[];
failure *flow_generate(const options *o, const char *folder, const notifier *written);

#endif
