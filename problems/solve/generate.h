#ifndef WALRAS_SOLVE_GENERATE_H
#define WALRAS_SOLVE_GENERATE_H

#include "common/io/options.h"

extern const option_spec SOLVE_GENERATOR_OPTIONS[];

failure *solve_generate(const options *o, const char *folder, const notifier *written);

#endif
