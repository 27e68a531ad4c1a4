#include "formats/model/unsolvable.h"

const char *unsolvable_name(unsolvable what)
{
    static const char *const NAMES[] = {[QUADRATIC_TERMS] = "quadratic terms",
                                        [CONES] = "cones",
                                        [INDICATORS] = "an indicator constraint",
                                        [ORDERED_SETS] = "special ordered sets (SOS)",
                                        [SEMI_CONTINUOUS] =
                                            "semi-continuous or semi-integer variables",
                                        [GENERAL_CONSTRAINTS] = "general constraints",
                                        [PIECEWISE_TERMS] = "piecewise-linear functions",
                                        [SEVERAL_OBJECTIVES] = "several objectives",
                                        [SEVERAL_MODELS] = "several scenarios of one model"};
    return NAMES[what];
}

failure *model_unsolvable(const scanner *at, unsolvable what)
{
    return scanner_failure(at, "found %s, which Walras cannot solve%s", unsolvable_name(what),
                           what == QUADRATIC_TERMS
                               ? " from this format; convex takes convex ones from an .nl file"
                               : "");
}
