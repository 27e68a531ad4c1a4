/* A job is a family with its options and inputs. Through it a family reads its options, opens
 * its inputs and warns. */
#ifndef WALRAS_JOB_H
#define WALRAS_JOB_H

#include "common/io/files.h"
#include "common/io/input_log.h"
#include "problems/family/family.h"

struct job {
    const comm *comm;
    const family *family;
    options options;
    notifier warnings;
    record hashes;  /* of the inputs read so far */
    record earlier; /* the description of the run that is resumed or verified; otherwise empty */
    record problem; /* what `load` computed that a resumed run must get again, bit for bit */

    LIST(file_path) inputs; /* those that it has read */
};

/* Warns "--NAME has no effect: WHY" for each of these options that the user gave to this run. The
 * names are separated by |. Any rank may call it; only rank 0 speaks. */
void job_warn_unused(const job *j, const char *names, const char *why);

/* Whether the groups refine their own solutions, in a family that can. Only --master accpm does. */
bool job_refines(const job *j);
/* Warns of the options that have no effect because the groups do, or do not, refine. */
void job_warn_of_refinement(const job *j);

/* Collective. Rank 0 reads the inputs into a record, and all ranks get it. */
typedef failure *job_reader(job *j, void *state, record *to);
failure *job_read_for_all(job *j, job_reader *read, void *state, record *instance);

/* Collective. With --warm-start, points `start` at the array of this name in the earlier solution.
 */
failure *job_warm_start(const job *j, const char *name, int count, arena *owner,
                        const double **start);

/* Lets a reader in formats/ note its inputs, and send its warnings, to this job. */
input_log job_input_log(job *j);
/* Opens an input and notes its hash under `name`. Fails if the earlier run read something else. */
failure *job_open_input(job *j, const char *name, const char *path, char comment, scanner *s);
/* Opens an input that holds only numbers. What a spreadsheet has added is removed, and the
 * scanner is left below any title. */
failure *job_open_numbers(job *j, const char *name, const char *path, scanner *s);
/* Notes the hash of an input that is not text, once it is read. */
failure *job_note_input(job *j, const char *name, const char *path, const text_buffer *bytes);
failure *job_note_hash(job *j, const char *name, const char *path, uint64_t value);

#endif
