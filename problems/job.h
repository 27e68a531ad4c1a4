/* A job is a family with its options and inputs. Its description is a record, which goes to the
 * other ranks, into checkpoints and into results. */
#ifndef WALRAS_JOB_H
#define WALRAS_JOB_H

#include "common/scanner.h"
#include "problems/family.h"

struct job {
    const team *team;
    const family *family;
    options options;
    notifier warnings;
    record hashes;  /* of the inputs read so far */
    record earlier; /* the description of the run that is resumed or verified; otherwise empty */
    record problem; /* what `load` computed that a resumed run must get again, bit for bit */
};

/* The options of every family. */
extern const option_spec COMMON_OPTIONS[];

/* Sets the family, and declares its options. */
failure *job_choose(job *j, const family *f);
void job_free(job *j);

failure *job_describe(const job *j, record *description);
/* The family that a description names. */
failure *job_family_of(const record *description, const family **f);

/* Whether groups refine their own solutions, where the family can. The rival masters never do. */
bool job_refines(const job *j);

/* Opens an input and notes its hash under `name`. Fails if the earlier run read something else. */
failure *job_open_input(job *j, const char *name, const char *path, char comment, scanner *s);

#endif
