/* walras generate blocks: invents a model of factories that share a demand. */
#ifndef WALRAS_BLOCKS_GENERATE_H
#define WALRAS_BLOCKS_GENERATE_H

#include "common/io/options.h"

extern const option_spec BLOCKS_GENERATOR_OPTIONS[];
failure *blocks_generate(const options *o, const char *folder, const notifier *written);

#endif
