/* walras generate gap: invents an assignment problem. */
#ifndef WALRAS_GAP_GENERATE_H
#define WALRAS_GAP_GENERATE_H

#include "common/io/options.h"

extern const option_spec GAP_GENERATOR_OPTIONS[];
failure *gap_generate(const options *o, const char *folder, const notifier *written);

#endif
