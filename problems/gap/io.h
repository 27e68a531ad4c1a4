/* Reads a job's problem, and writes the assignment. */
#ifndef WALRAS_GAP_IO_H
#define WALRAS_GAP_IO_H

#include "problems/family/job.h"
#include "problems/gap/model.h"

#define GAP_RESULT_FILE "assignment.csv"
#define GAP_RESULT_HEADER "job,agent,cost,use"

/* Collective. Free `storage` after a failure too. */
failure *gap_read(job *j, gap_model *w);

failure *gap_write(const gap_model *w, const int_list *agent_of, const char *folder);

typedef struct gap_arrays {
    int64_t agents, jobs;
    const double *cost, *use, *capacity;
    double scale; /* makes all uses and capacities whole numbers */
} gap_arrays;

/* The two halves of gap_read after the parsing. The record goes into the model's `storage`. */
failure *gap_pack(const gap_arrays *given, record *to);
failure *gap_unpack(gap_model *w);

#endif
