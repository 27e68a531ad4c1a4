/* Reads quickly what programs write by the million: terms, rows and bounds in their plainest forms.
 * Each function reads as many as follow, just as lp.c would, and stops before the first that could
 * be doubtful or wrong. */
#ifndef WALRAS_LP_PLAIN_H
#define WALRAS_LP_PLAIN_H

#include "formats/lp/reader.h"

/* Such as "+ 2 x", each with its sign. */
failure *lp_read_plain_terms(lp_reader *r, int row);
/* Such as "name: x + 2 y <= 3", with the last number at the end of a line. */
failure *lp_read_plain_rows(lp_reader *r);
/* Such as "0 <= x <= 3", "x >= -inf" and "x free". */
failure *lp_read_plain_bounds(lp_reader *r);

#endif
