/* A stochastic program as its SMPS files state it: the core model, its stages, and the event tree.
 */
#ifndef WALRAS_SMPS_PROGRAM_H
#define WALRAS_SMPS_PROGRAM_H

#include "common/data/event_tree.h"
#include "common/data/label.h"
#include "formats/model/linear_model.h"

typedef struct smps {
    linear_model core;
    names stage_names, scenario_names;
    int_list row_stage, column_stage;
    int_list first_rows, first_columns; /* the core's rows and columns that are in stage 0 */
    event_tree tree;
} smps;

void smps_free(smps *p);

/* For an event of the first branching: "scenario 7", or its name where it has one. */
label smps_event_name(const void *p, int index);

label smps_first_column_name(const void *p, int index);

#endif
