/* A model reaches the other ranks as its text, so that each has its names for messages. */
#ifndef WALRAS_INPUTS_H
#define WALRAS_INPUTS_H

#include "common/io/files.h"
#include "problems/family/job.h"

/* On rank 0: reads one of the job's inputs into the record. */
failure *input_gather(job *j, const char *name, const char *path, record *texts);
/* The same for a text that is read already, and whose hash is not noted. */
failure *input_put(record *texts, const char *name, const char *path, const char *text);
/* A scanner on that text. It needs no closing. */
failure *input_view(const record *texts, const char *name, scanner *text);

#endif
