/* The operations of a method that steps along the slopes of the last pass, and keeps no model. Its
 * state begins with its `dual`. */
#ifndef WALRAS_DUAL_SLOPE_METHOD_H
#define WALRAS_DUAL_SLOPE_METHOD_H

#include "master/dual/pass.h"

failure *slope_method_create(void *state, master_run *run);
failure *slope_method_start(void *state);
failure *slope_method_write_query(void *state, request *evaluation);
failure *slope_method_absorb(void *state);
void slope_method_destroy(void *state);

#define SLOPE_METHOD_OPERATIONS                                           \
    .start = slope_method_start, .write_query = slope_method_write_query, \
    .absorb = slope_method_absorb, .standing = pass_standing,             \
    .update_outcome = pass_update_outcome, .serve = pass_serve, .destroy = slope_method_destroy

#endif
