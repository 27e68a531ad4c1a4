/* Reads a job's convex model, and turns it into a smooth program. */
#ifndef WALRAS_CONVEX_MODEL_H
#define WALRAS_CONVEX_MODEL_H

#include "common/io/files.h"
#include "formats/model/convex_model.h"
#include "formats/model/model_source.h"
#include "problems/family/job.h"
#include "workers/solvers/smooth/formulas.h"
#include "workers/solvers/smooth/proof.h"

/* Opens the job's model. Close the scanner after a failure too. */
failure *convex_open_model(job *j, model_source *source);

/* Some variables may be integer. Free the model after a failure too. */
failure *mixed_model_read(convex_model *m, job *j, model_source *source);
/* The same, but it fails on integer variables. */
failure *convex_model_read(convex_model *m, job *j, model_source *source);

/* The whole model as a program, with its start and names. The model must outlast it. */
failure *convex_model_formulas(const convex_model *m, formulas *f);
/* For those formulas, whether or not they have a Hessian yet. */
failure *convex_model_prover(const formulas *f, arena *owner, prover *v);

#endif
