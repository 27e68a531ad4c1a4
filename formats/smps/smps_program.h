/* The three files of an SMPS program: the core model, its stages, and what is random in it. */
#ifndef WALRAS_SMPS_H
#define WALRAS_SMPS_H

#include "common/data/event_tree.h"
#include "common/data/label.h"
#include "formats/model/linear_model.h"
#include "problems/family/job.h"

typedef struct smps {
    linear_model core;
    names stage_names, scenario_names;
    int_list row_stage, column_stage;
    int_list first_rows, first_columns; /* the numbers of those of stage 0 */
    event_tree tree;
} smps;

/* On rank 0: puts the texts of the job's three files into a record. */
failure *smps_gather(job *j, void *unused, record *texts);
/* Free the result after a failure too. */
failure *smps_parse(smps *p, const record *texts, const notifier *warnings);
void smps_free(smps *p);

/* For an event of the first branching: "scenario 7", or its name where it has one. */
label smps_event_name(const void *p, int index);

label smps_first_column_name(const void *p, int index);

/* The steps of smps_parse. The second leaves the sites' indices as in the core. */
failure *smps_read_time(smps *p, scanner *text);
failure *smps_read_stoch(smps *p, scanner *text, const notifier *warnings);
failure *smps_split_into_stages(smps *p);

#endif
