/* What the files of this folder share. Costs are minimised, whatever the model's own sense. */
#ifndef WALRAS_BLOCKS_STUDY_H
#define WALRAS_BLOCKS_STUDY_H

#include "problems/blocks/split.h"
#include "problems/models/tables.h"
#include "problems/search/search.h"

typedef struct blocks_study {
    linear_model model;
    int *row_block;
    bool integer;
    split split;
    search search;
    double *decisions; /* NULL without a solution */
    arena memory;
} blocks_study;

/* study.c: collective. Without a .dec file, the blocks are those in the job's `problem` if it has
 * any, and are otherwise sought and put there. */
failure *blocks_read(job *j, blocks_study *t);
void blocks_free(blocks_study *t);
name_table blocks_decision_table(const blocks_study *t);

/* dive.c */
double blocks_cost_unit(const linear_model *m); /* see `tree` */
/* Collective. */
failure *blocks_search(const job *j, blocks_study *t, const settings *s, outcome *result);

/* verify.c */
failure *blocks_verify(job *j, const stored_result *result, json_t *findings);

/* factories.c */
extern const option_spec FACTORIES_OPTIONS[];
failure *factories_generate(const options *o, const char *folder, const notifier *written);

#endif
