/* The quadratic part of an LP file's objective:  [ 2 x ^ 2 - x * y ] / 2. */
#ifndef WALRAS_LP_BRACKETS_H
#define WALRAS_LP_BRACKETS_H

#include "formats/lp/reader.h"

/* Starts at the opening bracket, and adds `factor` times the whole to the model's Q. */
failure *lp_read_brackets(lp_reader *r, double factor);

#endif
