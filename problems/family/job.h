/* A job is a family with its options and inputs. Its description is a record, which goes to the
 * other ranks, into checkpoints and into results. */
#ifndef WALRAS_JOB_H
#define WALRAS_JOB_H

#include "common/io/files.h"
#include "common/io/scanner.h"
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

/* The options of every family. */
extern const option_spec COMMON_OPTIONS[];

/* Sets the family, and declares its options. */
failure *job_choose(job *j, const family *f);
failure *job_check_inputs_given(const job *j);
void job_free(job *j);

failure *job_describe(const job *j, record *description);
/* The family that a description names. */
failure *job_family_of(const record *description, const family **f);

/* Warns "--NAME has no effect: WHY" for each of these options that the user gave to this run. The
 * names are separated by |. Any rank may call it; only rank 0 speaks. */
void job_warn_unused(const job *j, const char *names, const char *why);

/* Whether groups refine their own solutions, where the family can. The rival masters never do. */
bool job_refines(const job *j);
/* For a family that can: warns of the options that the choice leaves without effect. */
void job_warn_of_refinement(const job *j);

/* Collective. Rank 0 reads the inputs into a record, and all ranks get it. */
typedef failure *job_reader(job *j, void *study, record *to);
failure *job_read_for_all(job *j, job_reader *read, void *study, record *instance);

/* Collective. With --warm-start, points `start` at the array of this name in the earlier solution.
 */
failure *job_warm_start(const job *j, const char *name, int count, arena *owner,
                        const double **start);

/* Opens an input and notes its hash under `name`. Fails if the earlier run read something else. */
failure *job_open_input(job *j, const char *name, const char *path, char comment, scanner *s);
/* The same for a file of numbers alone, which is tidied and left below any title. */
failure *job_open_numbers(job *j, const char *name, const char *path, scanner *s);
/* The same for an input that is not text, once it is read. */
failure *job_note_input(job *j, const char *name, const char *path, const text_buffer *bytes);
failure *job_note_hash(job *j, const char *name, const char *path, uint64_t value);
/* Whether the job has read this file, or an option names it. */
bool job_has_input(const job *j, const char *path);
/* Fails if the earlier run read an input that this one has not. */
failure *job_check_all_read(const job *j);

#endif
