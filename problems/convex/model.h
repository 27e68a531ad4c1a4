/* A smooth model as a user wrote it: a linear model, and terms that bend its rows and objective. */
#ifndef WALRAS_CONVEX_MODEL_H
#define WALRAS_CONVEX_MODEL_H

#include "common/io/files.h"
#include "formats/model/linear_model.h"
#include "problems/family/job.h"
#include "workers/solvers/smooth/formulas.h"
#include "workers/solvers/smooth/proof.h"

typedef struct convex_model {
    linear_model linear;
    term_list terms;          /* the objective's are to be minimised, like its costs */
    double_list start;        /* NaN where there is none; or empty */
    int_list block;           /* each variable's suffix of that name, or 0; or empty */
    double_list row_constant; /* on rank 0: what was moved from each row to its bounds; or empty */
} convex_model;

/* An input, in memory. */
typedef struct model_source {
    const char *format; /* auto, nl, mps or lp */
    scanner text;       /* of a binary file, only the bytes */
    bool is_nl;
    bool as_on_disk; /* the file needs no unpacking or decoding */
} model_source;

/* Close the scanner after a failure too. The first opens the job's own model. */
failure *model_source_open(job *j, model_source *source);
failure *model_source_open_as(job *j, const char *name, const char *path, const char *format,
                              model_source *source);

/* Fails on integer variables. Free the model after a failure too. */
failure *convex_model_read(convex_model *m, job *j, model_source *source);
void convex_model_free(convex_model *m);

/* For messages between ranks. */
failure *convex_model_pack(const convex_model *m, record *to);
failure *convex_model_unpack(convex_model *m, const record *from);

/* The whole model as a program, with its start and names. The model must outlast it. */
failure *convex_model_formulas(const convex_model *m, formulas *f);
/* For those formulas, whether or not they have a Hessian yet. */
failure *convex_model_prover(const formulas *f, arena *owner, prover *v);
/* `index` counts the variables and then the rows. */
const char *convex_model_name(const void *of, int index);

#endif
