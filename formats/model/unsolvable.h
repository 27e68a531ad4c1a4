/* The features that a valid model file may have, but a linear model cannot hold. */
#ifndef WALRAS_MODEL_UNSOLVABLE_H
#define WALRAS_MODEL_UNSOLVABLE_H

#include "common/io/scanner.h"

typedef enum unsolvable {
    SOLVABLE,
    QUADRATIC_TERMS,
    CONES,
    INDICATORS,
    ORDERED_SETS,
    SEMI_CONTINUOUS,
    GENERAL_CONSTRAINTS,
    PIECEWISE_TERMS,
    SEVERAL_OBJECTIVES,
    SEVERAL_MODELS
} unsolvable;

const char *unsolvable_name(unsolvable what);
NEVER_NULL failure *model_unsolvable(const scanner *at, unsolvable what);

#endif
