/* walras generate convex: writes one of the models of models.h as an .nl file. */
#ifndef WALRAS_CONVEX_GENERATE_GENERATE_H
#define WALRAS_CONVEX_GENERATE_GENERATE_H

#include "common/io/options.h"

extern const option_spec CONVEX_GENERATOR_OPTIONS[];
failure *convex_generate(const options *o, const char *folder, const notifier *written);

#endif
