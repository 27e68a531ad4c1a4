/* Opens a job's SMPS files on rank 0, and parses their texts on any rank. */
#ifndef WALRAS_IO_H
#define WALRAS_IO_H

#include "formats/smps/smps_program.h"
#include "problems/family/job.h"

/* On rank 0: puts the texts of the job's three files into a record. */
failure *smps_gather(job *j, void *unused, record *texts);
/* Free the program after a failure too. */
failure *smps_parse(smps *p, const record *texts, const notifier *warnings);

#endif
