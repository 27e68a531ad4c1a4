/* The texts of input files, in a record. A model reaches the other ranks as its text, so that each
 * rank has its names for messages. */
#ifndef WALRAS_INPUT_TEXTS_H
#define WALRAS_INPUT_TEXTS_H

#include "common/io/files.h"
#include "problems/family/job.h"

/* On rank 0: reads one of the job's inputs into the record. */
failure *input_text_read(job *j, const char *name, const char *path, record *texts);
/* The same for a text that is read already, and whose hash is not noted. */
failure *input_text_put(record *texts, const char *name, const char *path, const char *text);
/* A scanner on that text. It needs no closing. */
failure *input_text_view(const record *texts, const char *name, scanner *text);

#endif
