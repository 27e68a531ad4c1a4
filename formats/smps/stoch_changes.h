/* The lines of a stoch file that change a number of the core model. */
#ifndef WALRAS_SMPS_STOCH_CHANGES_H
#define WALRAS_SMPS_STOCH_CHANGES_H

#include "formats/mps/mps_line.h"
#include "formats/smps/stoch_reader.h"

/* Reads a line's "column row value" or "UP set column value" into the last listing's changes, and
 * moves `k` past it. */
failure *stoch_read_change(stoch_reader *r, const mps_line *line, int *k);
/* What a site holds for a number as it is written. */
double stoch_site_value(const smps *p, const site *s, double written);

#endif
