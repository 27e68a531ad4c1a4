/* The units in which a job solves its linear model. */
#ifndef WALRAS_JOB_UNITS_H
#define WALRAS_JOB_UNITS_H

#include "problems/family/job.h"
#include "workers/solvers/linear/scaling.h"

/* Collective. A run that is `resumed` keeps the units of its checkpoint, since its cuts are in
 * them. One whose checkpoint has none was not scaled. */
failure *units_agree(job *j, bool resumed, const linear_program *p, arena *owner,
                     linear_scaling *units);

#endif
