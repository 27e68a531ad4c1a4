/* The options that the command line and the library have in common, as the master's settings. */
#ifndef WALRAS_MASTER_OPTIONS_H
#define WALRAS_MASTER_OPTIONS_H

#include "common/io/options.h"
#include "master/master.h"

/* `started` is when the time limit began, on clock_seconds. */
settings settings_from(const options *o, double started, int default_groups);

#endif
