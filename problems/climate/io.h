/* Reads a job's tables and options, and builds the model from them. tables.h writes the result. */
#ifndef WALRAS_CLIMATE_IO_H
#define WALRAS_CLIMATE_IO_H

#include "problems/climate/model.h"
#include "problems/family/job.h"

/* Collective. Free the model after a failure too. */
failure *climate_model_read(climate_model *w, job *j);

#endif
